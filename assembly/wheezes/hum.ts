// Tells the steady lines of mains hum from tones that happen to share their pitch.
import { LEVELS } from '../frontend/spectrum';
import { framesSeen, usualLevel } from './history';

/** No wheeze holds one pitch and level for three seconds beside mains hum. */
export const STEADY_FRAMES = 60;
const LINE_LEVELS = 12;
/** A peak this far above its bin's usual level is a new sound. */
export const NEW_SOUND_LEVELS = 12;

/** 50 and 60 Hz, in bins. */
const MAINS_50_Q8 = 1311;
const MAINS_60_Q8 = 1573;
const THIRD_HARMONIC_BIN = 18;
/** 3 Hz for the estimate; the grid's own 0.4 % comes on top. */
const TOLERANCE_Q8 = 80;

/** Heartbeat and breath hide the mains at times, so each frame that has it vouches for the next few. */
const VOUCHED_FRAMES = 8;
const MAX_VOUCHED_FRAMES = 400;
/** 450 Hz. Higher harmonics are seldom strong, and are taken for hum only beside the mains itself. */
const HIGHEST_BARED_BIN = 46;
/** A tone that is never hidden stands this far out in the usual levels too. */
const HELD_TONE_LEVELS = 16;

/** No harmonic is 20 dB louder than the first three. */
const OVER_MAINS_LEVELS = 40;

let hearsNow = false;
let loudestMainsLevel = 0;
let vouched50 = 0;
let vouched60 = 0;

function usualStanding(bin: i32): i32 {
  return usualLevel(bin) - max(usualLevel(bin - 2), usualLevel(bin + 2));
}

function hasLine(placeQ8: i32): bool {
  const bin = (placeQ8 + 128) >> 8;
  const level = usualLevel(bin);
  if (bin <= THIRD_HARMONIC_BIN) loudestMainsLevel = max(loudestMainsLevel, level);
  if (level < usualLevel(bin - 1) || level < usualLevel(bin + 1)) return false;
  // Noise makes lines of its own until several frames are averaged.
  return usualStanding(bin) >= LINE_LEVELS + 128 / (framesSeen + 6);
}

/** A lone line at 100 or 120 Hz may still be a rhonchus, until it has lasted. Higher ones need company. */
function hearsMains(mainsQ8: i32): bool {
  let lines = 0;
  for (let harmonic = 1; harmonic <= 5; harmonic++) lines |= (<i32>hasLine(harmonic * mainsQ8)) << harmonic;
  if (lines & 0b10) return true;
  if (lines & 0b100) return framesSeen > STEADY_FRAMES || (lines & 0b111000) != 0;
  return (lines & 0b101000) == 0b101000;
}

export function hearsHum(): bool {
  return hearsNow;
}

export function resetHum(): void {
  hearsNow = false;
  vouched50 = vouched60 = 0;
}

function vouch(frames: i32, mainsQ8: i32): i32 {
  if (!hearsMains(mainsQ8)) return max(frames - 1, 0);
  hearsNow = true;
  return min(frames + VOUCHED_FRAMES, MAX_VOUCHED_FRAMES);
}

export function listenForMains(): void {
  hearsNow = false;
  loudestMainsLevel = 0;
  vouched50 = vouch(vouched50, MAINS_50_Q8);
  vouched60 = vouch(vouched60, MAINS_60_Q8);
}

function isHarmonic(placeQ8: i32, mainsQ8: i32): bool {
  const toleranceQ8 = TOLERANCE_Q8 + (placeQ8 >> 8);
  return (placeQ8 + toleranceQ8) % mainsQ8 <= 2 * toleranceQ8;
}

export function isHum(bin: i32): bool {
  const level = <i32>load<u8>(bin, LEVELS);
  const rise = level - usualLevel(bin);
  if (rise >= NEW_SOUND_LEVELS || level > loudestMainsLevel + OVER_MAINS_LEVELS) return false;
  // A pause in the breath bares faint hum: a line appears though its bin has grown no louder.
  const bared = rise <= 2 && bin <= HIGHEST_BARED_BIN && usualStanding(bin) < HELD_TONE_LEVELS;
  if (!(bared || vouched50 || vouched60)) return false;
  const below = <i32>load<u8>(bin, LEVELS - 1);
  const above = <i32>load<u8>(bin, LEVELS + 1);
  const placeQ8 = (bin << 8) + ((above - below) << 7) / max(2 * level - below - above, 1);
  if ((bared || vouched50) && isHarmonic(placeQ8, MAINS_50_Q8)) return true;
  return (bared || vouched60 > 0) && isHarmonic(placeQ8, MAINS_60_Q8);
}
