// One Hann-windowed complex FFT that carries both channels: the microphone as real part, the force as imaginary.
//
// Under wasm3 a load or store costs nearly three sums, so the 512 points take only three radix-8 passes. Each
// reads one buffer and writes the other, in an order that gives every access a constant offset.
import { QUARTER_TURN, sineQ30 } from '../fixed';
import { butterfly, POINT_BYTES } from './butterfly';
import { FORCE_FRAME, FRAME_POINTS, frameBits, MIC_FRAME } from './filter';

export const TRANSFORM_BYTES = FRAME_POINTS * POINT_BYTES;
export const TRANSFORM = memory.data(TRANSFORM_BYTES, 8);
const SCRATCH = memory.data(TRANSFORM_BYTES, 8);

const BUTTERFLIES = 64;
/** Block floating point: each channel is scaled to 16 bits, so that a quiet one keeps its phase. */
const BLOCK_BITS = 16;
const WINDOW_BITS = 10;

/** A channel's part of TRANSFORM is the DFT of its windowed frame times 2^(BLOCK_BITS - 3 - its bits). */
export let micBits = 0;
export let forceBits = 0;

/** The window's rising half, as i16 at the frame's own spacing. Weights half a frame apart sum to one. */
const WINDOW = memory.data(2 * FRAME_POINTS, 8);
/** Row j holds i16 cos and sin of 2π·j·m / 512 in Q12, for m = 0…7. */
const TWIDDLE_ROW_BYTES = 32;
const TWIDDLES = memory.data(BUTTERFLIES * TWIDDLE_ROW_BYTES, 8);

export function prepareFft(): void {
  for (let n = 0; n < FRAME_POINTS; n++) {
    const angle = ((n >> 3) * (n & 7)) << 23;
    store<i16>(4 * n, (sineQ30(angle + QUARTER_TURN) + (1 << 17)) >> 18, TWIDDLES);
    store<i16>(4 * n, (sineQ30(angle) + (1 << 17)) >> 18, TWIDDLES + 2);
    const half = n >> 1;
    const cosine = (sineQ30((half << 23) + QUARTER_TURN) + (1 << 20)) >> 21;
    const weight = (1 << (WINDOW_BITS - 1)) - cosine;
    store<i16>(4 * half, weight, WINDOW);
  }
}

function windowedPass(): void {
  const micShift = micBits + WINDOW_BITS - BLOCK_BITS;
  const forceShift = forceBits + WINDOW_BITS - BLOCK_BITS;
  const step = 4 * BUTTERFLIES;
  let at: usize = 0;
  do {
    const rise0 = <i32>load<i16>(at, WINDOW);
    const rise1 = <i32>load<i16>(at, WINDOW + step);
    const rise2 = <i32>load<i16>(at, WINDOW + 2 * step);
    const rise3 = <i32>load<i16>(at, WINDOW + 3 * step);
    const fall0 = (1 << WINDOW_BITS) - rise0;
    const fall1 = (1 << WINDOW_BITS) - rise1;
    const fall2 = (1 << WINDOW_BITS) - rise2;
    const fall3 = (1 << WINDOW_BITS) - rise3;
    inline.always(butterfly(
      // Point 8a + b goes to place 8b + a.
      TRANSFORM + ((at & 28) << 4) + ((at >> 2) & 56),
      (load<i32>(at, MIC_FRAME) * rise0) >> micShift,
      (load<i32>(at, FORCE_FRAME) * rise0) >> forceShift,
      (load<i32>(at, MIC_FRAME + step) * rise1) >> micShift,
      (load<i32>(at, FORCE_FRAME + step) * rise1) >> forceShift,
      (load<i32>(at, MIC_FRAME + 2 * step) * rise2) >> micShift,
      (load<i32>(at, FORCE_FRAME + 2 * step) * rise2) >> forceShift,
      (load<i32>(at, MIC_FRAME + 3 * step) * rise3) >> micShift,
      (load<i32>(at, FORCE_FRAME + 3 * step) * rise3) >> forceShift,
      (load<i32>(at, MIC_FRAME + 4 * step) * fall0) >> micShift,
      (load<i32>(at, FORCE_FRAME + 4 * step) * fall0) >> forceShift,
      (load<i32>(at, MIC_FRAME + 5 * step) * fall1) >> micShift,
      (load<i32>(at, FORCE_FRAME + 5 * step) * fall1) >> forceShift,
      (load<i32>(at, MIC_FRAME + 6 * step) * fall2) >> micShift,
      (load<i32>(at, FORCE_FRAME + 6 * step) * fall2) >> forceShift,
      (load<i32>(at, MIC_FRAME + 7 * step) * fall3) >> micShift,
      (load<i32>(at, FORCE_FRAME + 7 * step) * fall3) >> forceShift,
    ));
    at += 4;
  } while (at != <usize>step);
}

/** `sharing` butterflies in a row have the same twiddles. The result is divided by 2^scaleShift. */
function twiddledPass(from: usize, to: usize, sharing: usize, scaleShift: i32): void {
  const shift = 12 + scaleShift;
  for (let row: usize = 0; row != BUTTERFLIES * TWIDDLE_ROW_BYTES; row += sharing * TWIDDLE_ROW_BYTES) {
    const cos1 = <i32>load<i16>(row, TWIDDLES + 4), sin1 = <i32>load<i16>(row, TWIDDLES + 6);
    const cos2 = <i32>load<i16>(row, TWIDDLES + 8), sin2 = <i32>load<i16>(row, TWIDDLES + 10);
    const cos3 = <i32>load<i16>(row, TWIDDLES + 12), sin3 = <i32>load<i16>(row, TWIDDLES + 14);
    const cos4 = <i32>load<i16>(row, TWIDDLES + 16), sin4 = <i32>load<i16>(row, TWIDDLES + 18);
    const cos5 = <i32>load<i16>(row, TWIDDLES + 20), sin5 = <i32>load<i16>(row, TWIDDLES + 22);
    const cos6 = <i32>load<i16>(row, TWIDDLES + 24), sin6 = <i32>load<i16>(row, TWIDDLES + 26);
    const cos7 = <i32>load<i16>(row, TWIDDLES + 28), sin7 = <i32>load<i16>(row, TWIDDLES + 30);
    const end = to + sharing * POINT_BYTES;
    do {
      const re1 = load<i32>(from, 8), im1 = load<i32>(from, 12);
      const re2 = load<i32>(from, 16), im2 = load<i32>(from, 20);
      const re3 = load<i32>(from, 24), im3 = load<i32>(from, 28);
      const re4 = load<i32>(from, 32), im4 = load<i32>(from, 36);
      const re5 = load<i32>(from, 40), im5 = load<i32>(from, 44);
      const re6 = load<i32>(from, 48), im6 = load<i32>(from, 52);
      const re7 = load<i32>(from, 56), im7 = load<i32>(from, 60);
      inline.always(butterfly(
        to,
        load<i32>(from) >> scaleShift, load<i32>(from, 4) >> scaleShift,
        (re1 * cos1 + im1 * sin1) >> shift, (im1 * cos1 - re1 * sin1) >> shift,
        (re2 * cos2 + im2 * sin2) >> shift, (im2 * cos2 - re2 * sin2) >> shift,
        (re3 * cos3 + im3 * sin3) >> shift, (im3 * cos3 - re3 * sin3) >> shift,
        (re4 * cos4 + im4 * sin4) >> shift, (im4 * cos4 - re4 * sin4) >> shift,
        (re5 * cos5 + im5 * sin5) >> shift, (im5 * cos5 - re5 * sin5) >> shift,
        (re6 * cos6 + im6 * sin6) >> shift, (im6 * cos6 - re6 * sin6) >> shift,
        (re7 * cos7 + im7 * sin7) >> shift, (im7 * cos7 - re7 * sin7) >> shift,
      ));
      from += 8 * POINT_BYTES;
      to += POINT_BYTES;
    } while (to != end);
  }
}

export function transformFrame(): void {
  micBits = max(frameBits(MIC_FRAME), BLOCK_BITS - WINDOW_BITS);
  forceBits = max(frameBits(FORCE_FRAME), BLOCK_BITS - WINDOW_BITS);
  windowedPass();
  // Points stay under 2^19, so that their products with Q12 twiddles fit. The last pass may keep its growth.
  twiddledPass(TRANSFORM, SCRATCH, 8, 3);
  twiddledPass(SCRATCH, TRANSFORM, 1, 0);
}
