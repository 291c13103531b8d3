// Runs the built command without blocking, so that a board in this process can answer it.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { spawnAuscult } from '../support/cli.js';

export async function outcomeOf(child: ChildProcessWithoutNullStreams) {
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, stdout, stderr };
}

export function runAuscult(...args: string[]) {
  return outcomeOf(spawnAuscult(...args));
}
