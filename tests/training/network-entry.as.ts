// AssemblyScript: lets network.test.ts run the core's own kernel.
export { runNetwork } from '../../assembly/model/network';
