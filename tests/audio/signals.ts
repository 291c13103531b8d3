// Test signals, and files to hold them.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/cli.js';

export const folder = scratchFolder();

export function save(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function sine(
  frequencyHz: number,
  rateHz: number,
  frames: number,
  peak = 0.5,
  angle = 0,
): Float32Array {
  return new Float32Array(frames).map(
    (_, i) => peak * Math.sin((2 * Math.PI * frequencyHz * i) / rateHz + angle),
  );
}

/** Two different tones, in whole 16-bit counts. */
export function tonePair(rateHz: number, frames: number): Float32Array[] {
  return [sine(310, rateHz, frames, 0.6), sine(170, rateHz, frames, 0.3, 1)].map((tone) =>
    tone.map((sample) => Math.round(sample * 32768) / 32768 + 0),
  );
}

export function assertClose(actual: Float32Array[], expected: Float32Array[], tolerance: number, margin = 0) {
  assert.deepEqual(
    actual.map(({ length }) => length),
    expected.map(({ length }) => length),
  );
  actual.forEach((samples, channel) => {
    for (let i = margin; i < samples.length - margin; i++) {
      const error = Math.abs(samples[i] - expected[channel][i]);
      if (!(error <= tolerance)) assert.fail(`channel ${channel + 1}, sample ${i} is off by ${error}`);
    }
  });
}
