// A test tone, and a check with a tolerance.
import assert from 'node:assert/strict';

export function sine(hz: number, sampleRateHz: number, seconds: number, peak = 1, radians = 0): Float32Array {
  return Float32Array.from(
    { length: Math.round(seconds * sampleRateHz) },
    (_, i) => peak * Math.sin((2 * Math.PI * hz * i) / sampleRateHz + radians),
  );
}

export function assertNear(actual: number, expected: number, tolerance: number, what = 'the value'): void {
  if (!(Math.abs(actual - expected) <= tolerance))
    assert.fail(`${what} is ${actual}, not ${expected} ± ${tolerance}`);
}
