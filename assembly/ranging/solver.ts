// From the Re/Im ratio C to a depth: solves a·z⁵ + b·z³ + c·z = C for z = 1/(kr).
import { SOURCE_MODEL_MONOPOLE } from '../generated/contract';

export const RATIO_ONE = 1 << 24;
export const MAX_RATIO_Q24 = 127 * RATIO_ONE;

/** a, b, c for the monopole, dipole, quadrupole and lateral quadrupole. */
const COEFFICIENTS = memory.data<u8>([0, 0, 1, 0, 2, 1, 45, 12, 3, 27, 6, 1]);
/** Above every root up to MAX_RATIO_Q24, yet low enough for the polynomial to fit in 64 bits. */
const HIGHEST_CUBIC_ROOT_Q24 = 4 * RATIO_ONE;
const HIGHEST_QUINTIC_ROOT_Q24 = (3 * RATIO_ONE) / 2;
/** Newton's error is about the square of its last step, so this leaves under 1e-6. */
const LAST_STEP_Q24 = 1 << 12;
const NM_PER_M_OVER_TWO_PI: i64 = 159154943;

/** For a positive ratio. The polynomial is convex, so Newton's method descends from above without overshoot. */
export function rootQ24(model: i32, ratioQ24: i32): i32 {
  if (model == SOURCE_MODEL_MONOPOLE) return ratioQ24;
  const row = COEFFICIENTS + model * 3;
  const a = <i64>load<u8>(row);
  const bQ24 = (<i64>load<u8>(row, 1)) << 24;
  const c = <i32>load<u8>(row, 2);
  const cQ24 = (<i64>c) << 24;
  let z = <i64>min(ratioQ24 / c + 1, a ? HIGHEST_QUINTIC_ROOT_Q24 : HIGHEST_CUBIC_ROOT_Q24);
  let step: i64;
  do {
    const square = (z * z) >> 24;
    const quintic = a * square;
    const value = (z * (cQ24 + (((quintic + bQ24) * square) >> 24))) >> 24;
    const slopeQ16 = (cQ24 + (((quintic * 5 + bQ24 * 3) * (square >> 4)) >> 20)) >> 8;
    step = ((value - ratioQ24) << 16) / slopeQ16;
    z -= step;
  } while (step > LAST_STEP_Q24);
  return max(<i32>z, 1);
}

/** 1/k, the wavelength over 2π. */
export function radianLengthNm(frequencyMilliHz: i32, soundSpeedMmPerS: i32): i64 {
  return (NM_PER_M_OVER_TWO_PI * soundSpeedMmPerS) / frequencyMilliHz;
}

/** 0 where there is no root. */
export function depthNm(model: i32, ratioQ24: i32, radianNm: i64): i64 {
  return ratioQ24 > 0 ? (radianNm << 24) / rootQ24(model, ratioQ24) : 0;
}
