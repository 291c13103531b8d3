// The loudness of breath noise over the last 26 s, without tones, heartbeats, crackles and knocks.
import { LEVELS } from '../frontend/spectrum';
import { hopIndex, unbrokenHops } from '../stream';

/** 195 to 655 Hz: above the heart, and where the chest wall still passes breath noise. */
const FIRST_BIN = 20;
const BAND_BINS = 48;
/** A bin may stand this far over those four bins away. More is a tone. */
const TONE_LEVELS = 16;
/** Anything shorter than this is no breath. */
const OPENING_HOPS = 4;

/** Just over the rounding noise of 16 bits, which in a silent file comes and goes with each heartbeat. */
const FLOOR_LEVEL = 30;
/** Where the level falls 8 dB in the first 0.8 s, that was the sensor being placed. */
export const PLACING_HOPS = 16;
const PLACING_LEVELS = 16;

const HISTORY_HOPS = 512;
const HISTORY = memory.data(HISTORY_HOPS);
/** The envelope is known from firstHop up to, but not at, endHop. */
export let firstHop = 0;
export let endHop = 0;
/** What was taken off the newest point as too short for breath. */
export let transientLevels = 0;

// One byte a hop, the newest lowest.
let recentLevels = 0;
let recentLows = 0;

export function resetEnvelope(): void {
  firstHop = endHop = 0;
}

export function envelopeAt(hop: i32): i32 {
  return load<u8>(hop & (HISTORY_HOPS - 1), HISTORY);
}

/** From one hop to another, both included. */
export function meanLevelQ4(from: i32, to: i32): i32 {
  let sum = 0;
  for (let hop = from; hop <= to; hop++) sum += inline.always(envelopeAt(hop));
  return (sum << 4) / max(1, to - from + 1);
}

function bandLevel(): i32 {
  let sum = 0;
  for (let bin = FIRST_BIN; bin < FIRST_BIN + BAND_BINS; bin++) {
    const beside = (<i32>load<u8>(bin, LEVELS - 4) + <i32>load<u8>(bin, LEVELS + 4)) >> 1;
    sum += min(<i32>load<u8>(bin, LEVELS), beside + TONE_LEVELS);
  }
  return max(FLOOR_LEVEL, sum / BAND_BINS);
}

function lowestByte(bytes: i32): i32 {
  let lowest = 255;
  for (let shift = 0; shift < 8 * OPENING_HOPS; shift += 8) lowest = min(lowest, (bytes >> shift) & 255);
  return lowest;
}

/**
 * Returns whether the envelope grew. A morphological opening (the highest of the running lows) removes
 * short peaks, and unlike smoothing leaves the narrow dip at each turn as deep as it was.
 */
export function extendEnvelope(): bool {
  if (unbrokenHops == 0) {
    // This frame is half empty.
    firstHop = endHop = hopIndex + 1;
    recentLevels = recentLows = 0;
    return false;
  }
  recentLevels = (recentLevels << 8) | bandLevel();
  recentLows = (recentLows << 8) | lowestByte(recentLevels);
  if (unbrokenHops < <u32>OPENING_HOPS) return false;
  const level = 255 - lowestByte(~recentLows);
  transientLevels = (recentLevels >>> 24) - level;
  const placed = unbrokenHops == <u32>(PLACING_HOPS + OPENING_HOPS);
  if (placed && envelopeAt(firstHop) > level + PLACING_LEVELS) firstHop = endHop;
  store<u8>(endHop++ & (HISTORY_HOPS - 1), level, HISTORY);
  return true;
}
