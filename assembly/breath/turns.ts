// Finds the louder phase of a breath in the envelope, and the turn on either side of it.
import { endHop, envelopeAt } from './envelope';

/** A dip is left behind once it is 6 dB deep and the envelope has climbed 2 dB out of it. */
const DIP_LEVELS = 12;
const REBOUND_LEVELS = 4;
/** Less than this is within the envelope's own scatter. */
const SHALLOWEST_LEVELS = 8;

/** Whether a call to turnBesideQ4 has found a real dip since loudestHop. */
export let foundDip = false;

/** The loudest eighth of one period from `from` on. Each hop away from its middle costs `pull` levels. */
export function loudestHop(from: i32, period: i32, pull: i32): i32 {
  const width = (period >> 3) + 1;
  let best = from;
  let bestScore = i32.MIN_VALUE;
  let sum = 0;
  const middle = (period + width) >> 1;
  for (let n = 0, end = min(period + width, endHop - from); n < end; n++) {
    sum += inline.always(envelopeAt(from + n));
    if (n >= width) sum -= inline.always(envelopeAt(from + n - width));
    const score = sum - pull * abs(n - middle);
    if (score > bestScore) {
      bestScore = score;
      best = from + n;
    }
  }
  foundDip = false;
  return max(from, best - (width >> 1));
}

/**
 * Walks from a peak, by `step` of ±1, to the bottom of the next dip. A wide dip is a pause or a silent
 * expiration, whose lowest point means nothing: there the turn is where the peak's flank runs out.
 */
export function turnBesideQ4(peak: i32, step: i32, reach: i32): i32 {
  const top = envelopeAt(peak);
  let depth = 0;
  let hops = 0;
  for (let n = 1; n <= reach; n++) {
    const fall = top - inline.always(envelopeAt(peak + n * step));
    if (fall > depth) {
      depth = fall;
      hops = n;
    } else if (depth > DIP_LEVELS && depth - fall > REBOUND_LEVELS) {
      break;
    }
  }
  if (depth <= SHALLOWEST_LEVELS) return (peak + reach * step) << 4;
  foundDip = true;

  // Where the flank passes a quarter and a half of its height, times depth. Areas, unlike crossings, shrug off noise.
  let quarter = 0;
  let half = 0;
  for (let n = 1; n < hops; n++) {
    const height = 4 * (inline.always(envelopeAt(peak + n * step)) - top + depth) - (depth >> 1);
    if (height <= 0) continue;
    quarter += min(height, depth);
    if (height > depth) half += min(height - depth, depth);
  }
  const footQ4 = 8 + (16 * (2 * quarter - half)) / depth;
  return (peak << 4) + step * min(hops << 4, footQ4);
}
