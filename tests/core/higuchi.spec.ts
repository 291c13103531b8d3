// The running dimension against Higuchi's definition on all samples.
import { HOP_SAMPLES } from '../../assembly/generated/contract';
import { higuchiQ12 } from '../../assembly/higuchi';
import { endHop, INPUT, PAIR_BYTES, resetStream } from '../../assembly/stream';
import { uniform } from './support';

const HOPS = 100;
const samples = new Int16Array(HOPS * HOP_SAMPLES);

function curveLength(k: i32): f64 {
  let total = 0.0;
  for (let m = 0; m < k; m++) {
    const steps = (samples.length - 1 - m) / k;
    let sum = 0.0;
    for (let i = 1; i <= steps; i++) sum += abs(<f64>samples[m + i * k] - samples[m + (i - 1) * k]);
    total += (sum * (samples.length - 1)) / (steps * k) / k;
  }
  return total / k;
}

function plainDimension(): f64 {
  let covariance = 0.0;
  let variance = 0.0;
  for (let octave = 0; octave < 4; octave++) {
    covariance += (<f64>octave - 1.5) * Math.log2(curveLength(1 << octave));
    variance += Math.pow(<f64>octave - 1.5, 2);
  }
  return -covariance / variance;
}

function runningDimension(): f64 {
  resetStream();
  let sum = 0.0;
  for (let hop = 0; hop < HOPS; hop++) {
    for (let i = 0; i < HOP_SAMPLES; i++) store<i16>(INPUT + i * PAIR_BYTES, samples[hop * HOP_SAMPLES + i], 2);
    sum += higuchiQ12();
    endHop();
  }
  return sum / HOPS / 4096;
}

describe('the Higuchi dimension', () => {
  it('is within 0.02 of the definition, from white to nearly Brownian noise', () => {
    for (let pole = 0.0; pole < 1; pole += 0.33) {
      let value = 0.0;
      for (let i = 0; i < samples.length; i++) samples[i] = <i16>(value = pole * value + uniform(-500, 500));
      expect(abs(runningDimension() - plainDimension())).toBeLessThan(0.02);
    }
  });

  it('is absent for a flat signal', () => {
    samples.fill(0);
    memory.fill(INPUT - 16 * PAIR_BYTES, 0, 16 * PAIR_BYTES);
    expect(runningDimension()).toBe(0);
  });
});
