// Describes a tracked peak to the wheeze model. Every feature is a difference of levels, so gain drops out.
import { log2Q12 } from '../fixed';
import { LEVELS } from '../frontend/spectrum';
import { framesSeen, historyRow, usualLevel } from './history';
import { HIGHEST_BIN, loudestLevel, surroundings } from './peaks';
import { Track } from './track';

export const FEATURE_COUNT = 64;
export const RIDGE_FRAMES = 5;

/** The bands start at 59 Hz and end at 137, 293, 449, 762 and 1230 Hz. */
const FIRST_BAND_BIN = 6;
const BAND_BLOCKS = memory.data<u8>([1, 2, 2, 4, 6]);
const BAND_COUNT = 5;
/** For each band: i32 usual level in Q8, then its last four levels as the bytes of a u32. */
const BANDS = memory.data(8 * BAND_COUNT, 8);
const USUAL_FRAMES = 64;
const CONTEXT_COUNT = 2 * BAND_COUNT;
const CONTEXT = memory.data(CONTEXT_COUNT);

/** In halves of the peak's frequency. */
const PARTIALS = memory.data<u8>([1, 3, 4, 6]);
const LOWEST_RIDGE_BIN = 8;
/** 32 dB. Beyond it, more says nothing new, and clean simulated sound would lie outside all training. */
const LIMIT = 64;

let cursor: usize = 0;

function put(value: i32): void {
  store<u8>(cursor++, min(max(value, -LIMIT), LIMIT) + LIMIT);
}

function sumOfFour(at: usize): i32 {
  const levels = load<u32>(at);
  return (((levels & 0xff00ff) + ((levels >> 8) & 0xff00ff)) * 0x10001) >> 16;
}

function meanOfEight(at: usize): i32 {
  return (inline.always(sumOfFour(at)) + inline.always(sumOfFour(at + 4))) >> 3;
}

/** Once a frame: how each band stands against its usual level, and against 130 ms ago. */
export function describeFrame(): void {
  cursor = CONTEXT;
  let at = LEVELS + FIRST_BAND_BIN;
  for (let band = 0; band < BAND_COUNT; band++) {
    const blocks = <i32>load<u8>(band, BAND_BLOCKS);
    let level = 0;
    for (let block = 0; block < blocks; block++, at += 8) level += meanOfEight(at);
    level /= blocks;
    const state = BANDS + 8 * band;
    const usualQ8 = load<i32>(state) + ((level << 8) - load<i32>(state)) / min(framesSeen, USUAL_FRAMES);
    put(level - (usualQ8 >> 8));
    put(level - ((<i32>load<u8>(state, 5) + load<u8>(state, 6)) >> 1));
    store<i32>(state, usualQ8);
    store<u32>(state, (load<u32>(state, 4) << 8) | level, 4);
  }
}

/** The loudest bin within `reach` of `bin`. */
function loudestNear(row: usize, bin: i32, reach: i32): i32 {
  let best = bin;
  for (let other = bin - reach; other <= bin + reach; other++) {
    if (load<u8>(row + other) > load<u8>(row + best)) best = other;
  }
  return best;
}

/** How far one bin stands over its neighbours, from near to far. */
function describeShape(row: usize, bin: i32): void {
  const at = row + bin;
  const level = <i32>load<u8>(at);
  put(2 * level - load<u8>(at - 1) - load<u8>(at, 1));
  put(level - ((<i32>load<u8>(at - 2) + load<u8>(at, 2)) >> 1));
  put(level - (sumOfFour(at - 6) >> 2));
  put(level - (sumOfFour(at + 3) >> 2));
  put(level - meanOfEight(row + max(bin - 14, 1)));
  put(level - meanOfEight(at + 7));
}

function partialStanding(row: usize, bin: i32): i32 {
  if (bin < LOWEST_RIDGE_BIN || bin > HIGHEST_BIN) return 0;
  const at = row + loudestNear(row, bin, 1);
  return <i32>load<u8>(at) - surroundings(at);
}

/** Writes FEATURE_COUNT bytes to `features`. */
export function describePeak(track: Track, features: usize): void {
  const bin = track.bin;
  const level = <i32>load<u8>(bin, LEVELS);
  memory.copy(features, CONTEXT, CONTEXT_COUNT);
  cursor = features + CONTEXT_COUNT;
  put((log2Q12(bin) >> 7) - 160);
  put(level - usualLevel(bin));
  put(level - loudestLevel);
  put(2 * usualLevel(bin) - usualLevel(bin - 4) - usualLevel(bin + 4));
  put(8 * min(track.peaks, 8));
  put(track.standingSum / track.peaks);
  put(track.clarity);
  put(level - track.loudestLevel);
  put(((track.highestMilliHz - track.lowestMilliHz) >> 10) - 32);
  put(level - load<u8>(LEVELS + loudestNear(LEVELS, min(2 * bin, HIGHEST_BIN), 1)));

  // The ridge is traced back through the spectra, because a faint wheeze is not among every frame's peaks.
  let ridge = bin;
  let earlierBin = bin;
  describeShape(LEVELS, bin);
  for (let age = 1; age < RIDGE_FRAMES; age++) {
    const row = historyRow(age);
    const found = max(loudestNear(row, ridge, 2), LOWEST_RIDGE_BIN);
    if (age == 1) earlierBin = found;
    put(<i32>load<u8>(row + found) - level);
    put(8 * abs(found - ridge));
    describeShape(row, found);
    ridge = found;
  }
  put(8 * (bin - ridge));
  put(<i32>load<u8>(historyRow(7) + loudestNear(historyRow(7), ridge, 1)) - level);

  for (let partial = 0; partial < 4; partial++) {
    const halves = <i32>load<u8>(partial, PARTIALS);
    put(partialStanding(LEVELS, (bin * halves) >> 1) + partialStanding(historyRow(1), (earlierBin * halves) >> 1));
  }
}
