// The board's text console, through EspruinoTools, which is an optional dependency.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { LINK_BAUD } from '../contract/protocol.js';
import { UserError } from '../errors.js';
import { openLink } from './link.js';

/** espruino exits the moment its input ends, so piped input is held open until the answers have come. */
const ANSWERED_AFTER_QUIET_MS = 1000;

export function espruinoPath(): string {
  try {
    return createRequire(import.meta.url).resolve('espruino/bin/espruino-cli.js');
  } catch {
    throw new UserError(
      `The console needs EspruinoTools: run \`npm install espruino\`. Any serial terminal at ${LINK_BAUD} baud works too.`,
    );
  }
}

async function runPiped(args: string[]): Promise<unknown[]> {
  const child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  child.stdin.on('error', () => {}); // It may leave first, and its exit code then says why.
  child.stdout.pipe(process.stdout, { end: false });
  let quiet: NodeJS.Timeout | undefined;
  child.stdout.on('data', () => quiet?.refresh());
  child.stdout.once('data', () => {
    process.stdin.pipe(child.stdin, { end: false });
    process.stdin.on('end', () => (quiet = setTimeout(() => child.stdin.end(), ANSWERED_AFTER_QUIET_MS)));
  });
  return once(child, 'close').finally(() => process.stdin.destroy());
}

export async function openConsole(port?: string): Promise<void> {
  const espruino = espruinoPath();
  // espruino gives no cause for a port that it cannot open, and exits with 0.
  const link = await openLink(port, LINK_BAUD);
  await link.close();
  // Without its query for an Espruino board, it has no reason to go online.
  const options = ['--quiet', '--no-ble', '--config', 'ENV_ON_CONNECT=false'];
  const args = [espruino, ...options, '-b', String(LINK_BAUD), '-p', link.port];
  console.error(`Console on ${link.port}. Type help; Ctrl-C twice leaves.`);
  const [code] = await (process.stdin.isTTY
    ? once(spawn(process.execPath, args, { stdio: 'inherit' }), 'close')
    : runPiped(args));
  if (code !== 0) throw new UserError('EspruinoTools failed.');
}
