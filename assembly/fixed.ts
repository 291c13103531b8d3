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

/** Within 1e-6: a minimax polynomial over a quarter turn. */
export function sineQ30(angle: i32): i32 {
  const x = <i64>(angle + QUARTER_TURN < 0 ? i32.MIN_VALUE - angle : angle);
  const square = (x * x) >> 30;
  const series = 1686624005 + ((square * (-693522166 + ((square * (85291978 + ((square * -4652626) >> 30))) >> 30))) >> 30);
  return <i32>((x * series) >> 30);
}

export function clamp(value: i32, low: i32, high: i32): i32 {
  return value < low ? low : value > high ? high : value;
}
