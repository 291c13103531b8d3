// Separates the two channels' spectra, and gives the microphone's as log levels.
import { BIN_COUNT, FULL_SCALE_LEVEL } from '../generated/contract';
import { POINT_BYTES } from './butterfly';
import { micBits, TRANSFORM, TRANSFORM_BYTES } from './fft';

/** u8 per bin, six steps to a doubling of power. Bin 0 stays 0. */
export const LEVELS = memory.data(BIN_COUNT, 8);
const LEVELS_PER_BIT = 12;

/** A full-scale sine takes 19 bits in Q4, and its bin's power is then 2^42. */
const FULL_SCALE_BITS = 19;
const FULL_SCALE_POWER_LOG2 = 42;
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

/** round(6 · log2(1 + (n + ½) / 32)): the levels within one doubling, by the five bits after the first. */
const MANTISSA_LEVELS = memory.data<u8>([
  0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 6, 6, 6, 6,
]);

export function measureLevels(): void {
  const topLevel =
    FULL_SCALE_LEVEL - FILTER_GAIN_LEVELS + LEVELS_PER_BIT * (micBits - FULL_SCALE_BITS) +
    6 * (63 - FULL_SCALE_POWER_LOG2);
  let at: usize = POINT_BYTES;
  do {
    const mirror = <usize>TRANSFORM_BYTES - at;
    const re = <i64>(load<i32>(at, TRANSFORM) + load<i32>(mirror, TRANSFORM));
    const im = <i64>(load<i32>(at, TRANSFORM + 4) - load<i32>(mirror, TRANSFORM + 4));
    // The 32 lies in the FFT's own rounding noise, and makes sure of six bits.
    const power = re * re + im * im + 32;
    const zeros = <i32>clz(power);
    const level = zeros * -6 + topLevel + load<u8>(<usize>(power >> (58 - zeros)), MANTISSA_LEVELS - 32);
    // No input reaches level 255.
    store<u8>(at >> 3, level & ~(level >> 31), LEVELS);
    at += POINT_BYTES;
  } while (at != <usize>(BIN_COUNT * POINT_BYTES));
}
