// One simulated hour of streaming with corrupted and dropped bytes: losses and memory.
import { numberBetween } from '../host/cli/options.js';
import { formatTable } from '../host/cli/table.js';
import { describeLosses } from '../host/device/losses.js';
import { EXIT } from '../host/errors.js';
import { FAULTS, soak, type Memory } from './link/soak.js';

const minutes = numberBetween(1, 6000)(process.argv[2] ?? '60');
const { hops, losses, framesLostOnWire, memory, failures } = await soak(60 * minutes);

console.log(`${minutes} simulated minutes, ${hops} hops, with ${JSON.stringify(FAULTS)}`);
console.log(describeLosses(losses).join('\n'));
console.log(
  `Sequence numbers show ${framesLostOnWire} frames lost on the wire, progress reports included.\n`,
);
const rows = (Object.keys(memory[0]) as (keyof Memory)[]).map((figure) => [
  figure,
  ...memory.map((sample) => String(sample[figure] ?? 'unknown')),
]);
console.log(formatTable(['memory', 'after a tenth', 'at the end'], rows), '\n');
console.log(failures.join('\n') || 'Every hop that arrived was exact, and every loss is accounted for.');
if (failures.length > 0) process.exitCode = EXIT.checkFailed;
