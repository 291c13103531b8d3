// The 8-point DFT that every pass of the FFT is made of.

/** A point is i32 re, i32 im. */
export const POINT_BYTES = 8;
/** Outputs lie 64 points apart. */
const ROW = 64 * POINT_BYTES;
const ROOT_HALF_Q8 = 181;

/** Inline it: its sixteen values then stay in locals, and every store has a constant offset. */
export function butterfly(
  out: usize,
  re0: i32, im0: i32, re1: i32, im1: i32, re2: i32, im2: i32, re3: i32, im3: i32,
  re4: i32, im4: i32, re5: i32, im5: i32, re6: i32, im6: i32, re7: i32, im7: i32,
): void {
  // Even outputs: the 4-point DFT of the sums of opposite inputs.
  const sumRe0 = re0 + re4;
  const sumIm0 = im0 + im4;
  const sumRe1 = re1 + re5;
  const sumIm1 = im1 + im5;
  const sumRe2 = re2 + re6;
  const sumIm2 = im2 + im6;
  const sumRe3 = re3 + re7;
  const sumIm3 = im3 + im7;
  let even = sumRe0 + sumRe2;
  let odd = sumRe1 + sumRe3;
  store<i32>(out, even + odd, 0);
  store<i32>(out, even - odd, 4 * ROW);
  even = sumIm0 + sumIm2;
  odd = sumIm1 + sumIm3;
  store<i32>(out, even + odd, 4);
  store<i32>(out, even - odd, 4 * ROW + 4);
  even = sumRe0 - sumRe2;
  odd = sumIm1 - sumIm3;
  store<i32>(out, even + odd, 2 * ROW);
  store<i32>(out, even - odd, 6 * ROW);
  even = sumIm0 - sumIm2;
  odd = sumRe3 - sumRe1;
  store<i32>(out, even + odd, 2 * ROW + 4);
  store<i32>(out, even - odd, 6 * ROW + 4);

  // Odd outputs: the same of their differences, each turned by its eighth of a circle.
  const gapRe0 = re0 - re4;
  const gapIm0 = im0 - im4;
  const gapRe2 = re2 - re6;
  const gapIm2 = im2 - im6;
  const gapRe1 = re1 - re5;
  const gapIm1 = im1 - im5;
  const gapRe3 = re3 - re7;
  const gapIm3 = im3 - im7;
  const outerRe = gapRe1 - gapRe3;
  const outerIm = gapIm1 - gapIm3;
  const innerRe = gapRe1 + gapRe3;
  const innerIm = gapIm1 + gapIm3;
  even = gapRe0 + gapIm2;
  odd = ((outerRe + innerIm) * ROOT_HALF_Q8) >> 8;
  store<i32>(out, even + odd, ROW);
  store<i32>(out, even - odd, 5 * ROW);
  even = gapIm0 - gapRe2;
  odd = ((outerIm - innerRe) * ROOT_HALF_Q8) >> 8;
  store<i32>(out, even + odd, ROW + 4);
  store<i32>(out, even - odd, 5 * ROW + 4);
  even = gapRe0 - gapIm2;
  odd = ((innerIm - outerRe) * ROOT_HALF_Q8) >> 8;
  store<i32>(out, even + odd, 3 * ROW);
  store<i32>(out, even - odd, 7 * ROW);
  even = gapIm0 + gapRe2;
  odd = ((outerIm + innerRe) * -ROOT_HALF_Q8) >> 8;
  store<i32>(out, even + odd, 3 * ROW + 4);
  store<i32>(out, even - odd, 7 * ROW + 4);
}
