// Integer stand-ins for log, square root and sine. A name ending in Qn has n fractional bits.

/** Within 0.001. An argument of 0 counts as 1. */
export function log2Q12(value: u64): i32 {
  const zeros = clz(value | 1);
  const fraction = <i32>((value << zeros) >> 51) & 4095;
  const bow = (fraction * (4096 - fraction)) >> 12;
  return ((63 - <i32>zeros) << 12) + fraction + ((bow * (1740 - ((fraction * 645) >> 12))) >> 12);
}

/** Rounded down. */
export function squareRoot(value: u64): u32 {
  let root: u64 = 0;
  for (let bit = (<u64>1) << ((63 - clz(value | 1)) & 62); bit; bit >>= 2) {
    const trial = root + bit;
    root >>= 1;
    if (value >= trial) {
      value -= trial;
      root += bit;
    }
  }
  return <u32>root;
}

/** Angles are in 2^32nds of a turn, so that they wrap by themselves. */
export const QUARTER_TURN = 1 << 30;
const HALF_PI_Q30: i64 = 1686629713;

/** Within 1e-7. */
export function sineQ30(angle: i32): i32 {
  if ((angle + QUARTER_TURN) < 0) angle = i32.MIN_VALUE - angle;
  const radiansQ30 = (<i64>angle * HALF_PI_Q30) >> 30;
  const squareQ29 = (radiansQ30 * radiansQ30) >> 31;
  let seriesQ30 = 1 << 30;
  for (let power = 11; power > 1; power -= 2) {
    seriesQ30 = (1 << 30) - <i32>((squareQ29 * (seriesQ30 / (power * (power - 1)))) >> 29);
  }
  return <i32>((radiansQ30 * seriesQ30) >> 30);
}

export function clamp(value: i32, low: i32, high: i32): i32 {
  return value < low ? low : value > high ? high : value;
}
