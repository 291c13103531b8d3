// Picks the frame's most wheeze-like spectral peaks, and measures a peak's frequency between bins.
import { clamp } from '../fixed';
import { micIm, micRe, readBin } from '../frontend/spectrum';
import { FRAME_SAMPLES } from '../generated/contract';
import { config } from '../stream';
import { historyRow, LAST_BIN, loudestLevel, PROMINENCE_OFFSET } from './history';
import { isHum } from './hum';

export const MAX_PEAKS = 6;
/** 98 Hz: a wheeze lies above 100 Hz. */
const LOWEST_BIN = 10;
/** Below these lie rounding and distortion products: under one count, or 55 dB under the loudest bin. */
const LOWEST_LEVEL = 62;
const LEVEL_RANGE = 110;
/** A valley is the lower of two bins, so noise gives it an edge over the mean of ten. */
const VALLEY_HANDICAP = 14;

/** i32 each, best first: the rank above the low byte, the bin in it. */
const PEAKS = memory.data(4 * (MAX_PEAKS + 1), 4);
export let peakCount = 0;

export function peakBin(index: i32): i32 {
  return load<u8>(4 * index, PEAKS);
}

/** How far a bin of a history row stands out. Its valleys count too, as a loud neighbour lifts the mean. */
export function standing(at: usize): i32 {
  const before = at - 3;
  const valley = max(min(load<u8>(before), load<u8>(before, 1)), min(load<u8>(at, 2), load<u8>(at, 3)));
  return max(<i32>load<i8>(at, PROMINENCE_OFFSET), <i32>load<u8>(at) - valley - VALLEY_HANDICAP);
}

function insertPeak(entry: i32): void {
  let slot = <usize>(4 * peakCount);
  for (; slot && load<i32>(slot, PEAKS - 4) < entry; slot -= 4) store<i32>(slot, load<i32>(slot, PEAKS - 4), PEAKS);
  store<i32>(slot, entry, PEAKS);
  if (peakCount < MAX_PEAKS) peakCount++;
}

/** Ranks by standing now and in the frame before, with a lean towards the loud part of the spectrum. */
export function findPeaks(): void {
  peakCount = 0;
  const row = historyRow(0);
  const toPrevious = historyRow(1) - row;
  const lowestLevel = max(LOWEST_LEVEL, loudestLevel - LEVEL_RANGE);
  const end = row + LAST_BIN - 1;
  // `at` trails the bin by one, so that every load has a constant offset.
  for (let at = row + LOWEST_BIN - 1; at < end; at++) {
    const level = <i32>load<u8>(at, 1);
    if (level < <i32>load<u8>(at, 2) || level <= <i32>load<u8>(at)) continue;
    if (level < lowestLevel || level <= <i32>load<u8>(at, 3) || level <= <i32>load<u8>(at - 1)) continue;
    const previous = at + toPrevious;
    const before = max(
      load<i8>(previous, PROMINENCE_OFFSET + 1),
      max(load<i8>(previous, PROMINENCE_OFFSET), load<i8>(previous, PROMINENCE_OFFSET + 2)),
    );
    const bin = <i32>(at + 1 - row);
    const entry = ((8 * standing(at + 1) + 4 * before + level) << 8) | bin;
    if (peakCount == MAX_PEAKS && entry < load<i32>(PEAKS + 4 * (MAX_PEAKS - 1))) continue;
    if (!isHum(bin)) insertPeak(entry);
  }
}

/** For a Hann window, a steady tone lies 2·Re[(X₋ − X₊) / (2X₀ − X₋ − X₊)] bins from X₀. */
export function peakMilliHz(bin: i32): i32 {
  readBin(bin - 1);
  const belowRe = micRe;
  const belowIm = micIm;
  readBin(bin + 1);
  const slopeRe = <i64>(belowRe - micRe);
  const slopeIm = <i64>(belowIm - micIm);
  const sidesRe = belowRe + micRe;
  const sidesIm = belowIm + micIm;
  readBin(bin);
  const curveRe = <i64>(2 * micRe - sidesRe);
  const curveIm = <i64>(2 * micIm - sidesIm);
  const offsetQ12 = <i32>(((slopeRe * curveRe + slopeIm * curveIm) << 13) / (curveRe * curveRe + curveIm * curveIm + 1));
  const placeQ12 = (bin << 12) + clamp(offsetQ12, -2458, 2458);
  return <i32>((<i64>placeQ12 * config().sampleRateMilliHz) >> (12 + ctz(FRAME_SAMPLES)));
}
