// The running Higuchi dimension of the raw microphone signal, for k = 1, 2, 4 and 8.
import { log2Q12 } from './fixed';
import { HOP_BYTES, INPUT, PAIR_BYTES, unbrokenHops } from './stream';

/** Every seventh sample starts a step. Being coprime to each k, that visits all of its offsets m alike. */
const STRIDE_BYTES = 7 * PAIR_BYTES;

// Sums of |x[n] - x[n - k]| over the previous hop, the frame's older half.
let older1 = 0;
let older2 = 0;
let older4 = 0;
let older8 = 0;

/** The dimension of the frame in Q12, or 0 where the signal is flat. */
export function higuchiQ12(): i32 {
  let sum1 = 0;
  let sum2 = 0;
  let sum4 = 0;
  let sum8 = 0;
  let at = INPUT + 2 - 8 * PAIR_BYTES;
  const end = at + HOP_BYTES;
  do {
    const sample = <i32>load<i16>(at, 8 * PAIR_BYTES);
    sum1 += abs(sample - load<i16>(at, 7 * PAIR_BYTES));
    sum2 += abs(sample - load<i16>(at, 6 * PAIR_BYTES));
    sum4 += abs(sample - load<i16>(at, 4 * PAIR_BYTES));
    sum8 += abs(sample - load<i16>(at));
    at += STRIDE_BYTES;
  } while (at < end);

  if (unbrokenHops == 0) older1 = older2 = older4 = older8 = 0;
  const flat = min(min(sum1 + older1, sum2 + older2), min(sum4 + older4, sum8 + older8)) == 0;
  // L(k) is the sum over k², and the least-squares slope over four octaves has weights -3, -1, 1, 3 over 10.
  const slopeQ12 =
    (3 * (log2Q12(sum8 + older8) - log2Q12(sum1 + older1)) + log2Q12(sum4 + older4) - log2Q12(sum2 + older2)) / 10;
  older1 = sum1;
  older2 = sum2;
  older4 = sum4;
  older8 = sum8;
  return flat ? 0 : (2 << 12) - slopeQ12;
}
