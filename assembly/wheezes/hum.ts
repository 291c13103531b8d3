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
/** 3 Hz for the estimate; the grid's own 0.4 % comes on top. */
const TOLERANCE_Q8 = 80;

let hears50 = false;
let hears60 = false;

function hasLine(placeQ8: i32): bool {
  const bin = (placeQ8 + 128) >> 8;
  const level = usualLevel(bin);
  if (level < usualLevel(bin - 1) || level < usualLevel(bin + 1)) return false;
  return level - max(usualLevel(bin - 2), usualLevel(bin + 2)) >= LINE_LEVELS;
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
  return hears50 || hears60;
}

export function resetHum(): void {
  hears50 = hears60 = false;
}

export function listenForMains(): void {
  hears50 = hearsMains(MAINS_50_Q8);
  hears60 = hearsMains(MAINS_60_Q8);
}

function isHarmonic(placeQ8: i32, mainsQ8: i32): bool {
  const toleranceQ8 = TOLERANCE_Q8 + (placeQ8 >> 8);
  return (placeQ8 + toleranceQ8) % mainsQ8 <= 2 * toleranceQ8;
}

export function isHum(bin: i32): bool {
  if (!hearsHum()) return false;
  const level = <i32>load<u8>(bin, LEVELS);
  if (level >= usualLevel(bin) + NEW_SOUND_LEVELS) return false;
  const below = <i32>load<u8>(bin, LEVELS - 1);
  const above = <i32>load<u8>(bin, LEVELS + 1);
  const placeQ8 = (bin << 8) + ((above - below) << 7) / max(2 * level - below - above, 1);
  return (hears50 && isHarmonic(placeQ8, MAINS_50_Q8)) || (hears60 && isHarmonic(placeQ8, MAINS_60_Q8));
}
