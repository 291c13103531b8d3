// One Hann-windowed complex FFT that carries both channels: the microphone as real part, the force as imaginary.
import { sineQ30 } from '../fixed';
import { FORCE_FRAME, FRAME_POINTS, frameBits, HALF_FRAME_BYTES, MIC_FRAME } from './filter';

/** A point is i32 re, i32 im. */
export const POINT_BYTES = 8;
export const TRANSFORM_BYTES = FRAME_POINTS * POINT_BYTES;
export const TRANSFORM = memory.data(TRANSFORM_BYTES, 8);

/**
 * Block floating point: each channel is scaled to this many bits, so that a quiet one keeps its phase.
 * With Q12 twiddles that is the most for which no product leaves 32 bits.
 */
const BLOCK_BITS = 17;

/** A channel's part of TRANSFORM is the DFT of its windowed counts times 2^(BLOCK_BITS - 1 - its bits). */
export let micBits = 0;
export let forceBits = 0;

/** i16 sin(2π n / FRAME_POINTS) in Q12. The cosine lies a quarter further on. */
const SINES = memory.data(2 * FRAME_POINTS, 8);
const COSINES = SINES + FRAME_POINTS / 2;
const BIT_REVERSED = memory.data(FRAME_POINTS / 2, 8);

export function prepareFft(): void {
  for (let n = 0; n < FRAME_POINTS; n++) {
    store<i16>(SINES + 2 * n, (sineQ30(n << 23) + (1 << 17)) >> 18);
    const half = n >> 1;
    store<u8>(BIT_REVERSED + half, (load<u8>(BIT_REVERSED + (half >> 1)) >> 1) | (half << 7));
  }
}

/** Scaling, window, reordering and the radix-2 stage in one pass: Hann weights half a frame apart sum to one. */
function windowedFirstStage(): void {
  const micUp = 31 - micBits;
  const forceUp = 31 - forceBits;
  const down = 31 - BLOCK_BITS;
  let n: usize = 0;
  do {
    const fallingQ13 = 4096 + <i32>load<i16>(n << 1, COSINES);
    const risingQ13 = 8192 - fallingQ13;
    const out = <usize>load<u8>(n, BIT_REVERSED) * (2 * POINT_BYTES);
    const at = n << 2;
    let older = ((load<i32>(at, MIC_FRAME) << micUp) >> down) * risingQ13;
    let newer = ((load<i32>(at, MIC_FRAME + HALF_FRAME_BYTES) << micUp) >> down) * fallingQ13;
    store<i32>(out, (older + newer) >> 12, TRANSFORM);
    store<i32>(out, (older - newer) >> 12, TRANSFORM + POINT_BYTES);
    older = ((load<i32>(at, FORCE_FRAME) << forceUp) >> down) * risingQ13;
    newer = ((load<i32>(at, FORCE_FRAME + HALF_FRAME_BYTES) << forceUp) >> down) * fallingQ13;
    store<i32>(out, (older + newer) >> 12, TRANSFORM + 4);
    store<i32>(out, (older - newer) >> 12, TRANSFORM + POINT_BYTES + 4);
  } while (++n != FRAME_POINTS / 2);
}

/** Merges transforms of `spanBytes` by fours, and divides by 2^scaleShift. */
function radix4Stage(spanBytes: usize, scaleShift: i32): void {
  const productShift = 12 + scaleShift;
  const groupBytes = spanBytes * 4;
  const angleStep = <usize>(4 * FRAME_POINTS) / spanBytes;
  let angle: usize = 0;
  for (let first: usize = 0; first < spanBytes; first += POINT_BYTES, angle += angleStep) {
    const cos1 = <i32>load<i16>(angle, COSINES);
    const sin1 = <i32>load<i16>(angle, SINES);
    const cos2 = <i32>load<i16>(angle * 2, COSINES);
    const sin2 = <i32>load<i16>(angle * 2, SINES);
    const cos3 = <i32>load<i16>(angle * 3, COSINES);
    const sin3 = <i32>load<i16>(angle * 3, SINES);
    let a = first;
    do {
      // In bit-reversed order, the second quarter takes the double twiddle.
      const b = a + spanBytes;
      const c = b + spanBytes;
      const d = c + spanBytes;
      let re = load<i32>(c, TRANSFORM);
      let im = load<i32>(c, TRANSFORM + 4);
      const cRe = (re * cos1 + im * sin1) >> productShift;
      const cIm = (im * cos1 - re * sin1) >> productShift;
      re = load<i32>(d, TRANSFORM);
      im = load<i32>(d, TRANSFORM + 4);
      const dRe = (re * cos3 + im * sin3) >> productShift;
      const dIm = (im * cos3 - re * sin3) >> productShift;
      re = load<i32>(b, TRANSFORM);
      im = load<i32>(b, TRANSFORM + 4);
      const bRe = (re * cos2 + im * sin2) >> productShift;
      const bIm = (im * cos2 - re * sin2) >> productShift;
      re = load<i32>(a, TRANSFORM) >> scaleShift;
      im = load<i32>(a, TRANSFORM + 4) >> scaleShift;

      let even = re + bRe;
      let odd = cRe + dRe;
      store<i32>(a, even + odd, TRANSFORM);
      store<i32>(c, even - odd, TRANSFORM);
      even = im + bIm;
      odd = cIm + dIm;
      store<i32>(a, even + odd, TRANSFORM + 4);
      store<i32>(c, even - odd, TRANSFORM + 4);
      even = re - bRe;
      odd = cIm - dIm;
      store<i32>(b, even + odd, TRANSFORM);
      store<i32>(d, even - odd, TRANSFORM);
      even = im - bIm;
      odd = cRe - dRe;
      store<i32>(b, even - odd, TRANSFORM + 4);
      store<i32>(d, even + odd, TRANSFORM + 4);
      a += groupBytes;
    } while (a < <usize>TRANSFORM_BYTES);
  }
}

export function transformFrame(): void {
  micBits = frameBits(MIC_FRAME);
  forceBits = frameBits(FORCE_FRAME);
  windowedFirstStage();
  const lastSpanBytes = <usize>TRANSFORM_BYTES / 4;
  for (let spanBytes: usize = 2 * POINT_BYTES; spanBytes <= lastSpanBytes; spanBytes *= 4) {
    // Nothing multiplies the last stage's output in 32 bits, so it keeps its growth.
    radix4Stage(spanBytes, spanBytes == lastSpanBytes ? 0 : 2);
  }
}
