// Separates the two channels' spectra, and gives the microphone's as log levels.
import { log2Q12 } from '../fixed';
import { BIN_COUNT, FULL_SCALE_LEVEL } from '../generated/contract';
import { micBits, POINT_BYTES, TRANSFORM, TRANSFORM_BYTES } from './fft';

/** u8 per bin, six steps to a doubling of power. Bin 0 stays 0. */
export const LEVELS = memory.data(BIN_COUNT, 8);
export const LEVELS_PER_BIT = 12;

/** A full-scale sine takes 19 bits in Q4, and its bin's power is then 2^40. */
const FULL_SCALE_BITS = 19;
const FULL_SCALE_POWER_LOG2 = 40;
/** The high-pass lifts its passband by half a decibel. */
const FILTER_GAIN_LEVELS = 1;

/** Set by readBin: twice each channel's part of the transform. */
export let micRe = 0;
export let micIm = 0;
export let forceRe = 0;
export let forceIm = 0;

export function readBin(bin: i32): void {
  const at = bin * POINT_BYTES;
  const re = load<i32>(at, TRANSFORM);
  const im = load<i32>(at, TRANSFORM + 4);
  const mirrorRe = load<i32>(TRANSFORM_BYTES - at, TRANSFORM);
  const mirrorIm = load<i32>(TRANSFORM_BYTES - at, TRANSFORM + 4);
  micRe = re + mirrorRe;
  micIm = im - mirrorIm;
  forceRe = im + mirrorIm;
  forceIm = mirrorRe - re;
}

export function measureLevels(): void {
  const offset =
    FULL_SCALE_LEVEL - FILTER_GAIN_LEVELS + LEVELS_PER_BIT * (micBits - FULL_SCALE_BITS) - 6 * FULL_SCALE_POWER_LOG2;
  let at: usize = POINT_BYTES;
  let mirror: usize = TRANSFORM_BYTES;
  do {
    mirror -= POINT_BYTES;
    const re = <i64>(load<i32>(at, TRANSFORM) + load<i32>(mirror, TRANSFORM));
    const im = <i64>(load<i32>(at, TRANSFORM + 4) - load<i32>(mirror, TRANSFORM + 4));
    const level = ((inline.always(log2Q12(re * re + im * im)) * 6 + 2048) >> 12) + offset;
    // The filter's gain leaves no signal above level 255.
    store<u8>(at >> 3, level > 0 ? level : 0, LEVELS);
    at += POINT_BYTES;
  } while (at != <usize>(BIN_COUNT * POINT_BYTES));
}
