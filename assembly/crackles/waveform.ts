// Finds where a crackle starts and how long its first two cycles take. Places are addresses in MIC_FRAME.

const POINT_BYTES = 4;
export const POINT_US = 200;
/** Scans take every second point, which is enough up to 1250 Hz. */
const STEP_BYTES = 2 * POINT_BYTES;
/** The start is sought from 5 ms before the candidate's block. The 3 ms before that show the noise. */
const BEFORE_BYTES = 26 * POINT_BYTES;
const NOISE_BYTES = 16 * POINT_BYTES;
const AFTER_BYTES = 18 * POINT_BYTES;
/** Turns are sought for 15 ms, which settles on which side of 10 ms two cycles end. */
const LONGEST_BYTES = 76 * POINT_BYTES;
/** Three counts. Anything less may be the converter's own steps. */
const MIN_SLOPE_Q4 = 48;

/** The slope changes sign at each crest and trough, even where a crackle rides on a heart sound. */
// @ts-expect-error: decorator
@inline function slopeAt(point: usize): i32 {
  return load<i32>(point, STEP_BYTES) - load<i32>(point);
}

function steepest(point: usize, end: usize): i32 {
  let largest = 0;
  do {
    const slope = slopeAt(point);
    if (((slope >> 31) ^ slope) > largest) largest = (slope >> 31) ^ slope;
    point += STEP_BYTES;
  } while (point != end);
  return largest;
}

// Set by measureWaveform.
/** Where the first deflection starts. */
export let startPoint: usize = 0;
export let twoCycleUs = 0;
/** Crests and troughs that stood clear of the noise, up to four. */
export let turnCount = 0;
export let peakSlope = 0;
export let noiseSlope = 0;

/** False where the burst is too faint, or does not swing back. */
export function measureWaveform(block: usize): bool {
  const earliest = block - BEFORE_BYTES;
  const noise = steepest(earliest - NOISE_BYTES, earliest);
  const peak = steepest(earliest, block + AFTER_BYTES);
  const clear = min(max(peak >> 2, 2 * noise), (peak * 3) >> 2);
  let point = earliest;
  while (abs(slopeAt(point)) < clear) point += STEP_BYTES;

  let sign = (slopeAt(point) >> 31) | 1;
  let start = point;
  while (start > earliest && slopeAt(start - POINT_BYTES) * sign > clear >> 2) start -= POINT_BYTES;
  start += POINT_BYTES;

  // A turn counts once the slope has clearly reversed.
  const reversal = clear >> 2;
  let turns = 0;
  let lastTurn = point;
  let lastRise = point;
  do {
    point += STEP_BYTES;
    const slope = slopeAt(point) * sign;
    if (slope > reversal) {
      lastRise = point;
    } else if (slope < -reversal) {
      if (turns > 1 && point - lastRise > lastTurn - start) break;
      lastTurn = (lastRise + point) / 2 + POINT_BYTES;
      lastRise = point;
      sign = -sign;
      turns++;
    }
  } while (turns < 4 && point < start + LONGEST_BYTES);
  if (turns == 0 || peak < MIN_SLOPE_Q4) return false;
  // Turns come 1, 3, 5 and 7 quarter cycles in. Where the later ones drown, the earlier ones are scaled up.
  twoCycleUs = (<i32>(lastTurn - start) * ((8 * POINT_US) / POINT_BYTES)) / (2 * turns - 1);
  startPoint = start;
  turnCount = turns;
  peakSlope = peak;
  noiseSlope = noise;
  return true;
}
