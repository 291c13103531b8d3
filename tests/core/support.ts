// Seeded numbers and signals for the core's tests.
import { transformFrame } from '../../assembly/frontend/fft';
import { filterHop } from '../../assembly/frontend/filter';
import { measureLevels } from '../../assembly/frontend/spectrum';
import { HOP_SAMPLES } from '../../assembly/generated/contract';
import { endHop, hopIndex, INPUT, PAIR_BYTES } from '../../assembly/stream';

let state: u64 = 1;

export function uniform(low: f64, high: f64): f64 {
  // eslint-disable-next-line no-loss-of-precision -- these are u64, which hold them exactly
  state = state * 6364136223846793005 + 1442695040888963407;
  return low + ((high - low) * <f64>(state >> 11)) / 9007199254740992;
}

export function logUniform(low: f64, high: f64): f64 {
  return low * Math.pow(high / low, uniform(0, 1));
}

/** Fills INPUT with a tone that goes on from hop to hop. The microphone leads the force by `micPhase`. */
export function writeTone(hz: f64, forceCounts: f64, micCounts: f64, micPhase: f64, offset: f64 = 0): void {
  for (let i = 0; i < HOP_SAMPLES; i++) {
    const angle = (2 * Math.PI * hz * <f64>(hopIndex * HOP_SAMPLES + i)) / 10000;
    store<i16>(INPUT + i * PAIR_BYTES, <i16>Math.round(offset + forceCounts * Math.cos(angle)));
    store<i16>(INPUT + i * PAIR_BYTES, <i16>Math.round(offset + micCounts * Math.cos(angle + micPhase)), 2);
  }
}

export function playTone(hops: i32, hz: f64, forceCounts: f64, micCounts: f64, micPhase: f64 = 0): void {
  for (let hop = 0; hop < hops; hop++) {
    writeTone(hz, forceCounts, micCounts, micPhase);
    filterHop();
    transformFrame();
    measureLevels();
    endHop();
  }
}
