// Finds clipping in the raw hop: samples at full scale, or flat tops at any level.
import { HOP_BYTES, INPUT, PAIR_BYTES } from '../stream';

const RAIL_COUNTS = 32_700;
/** Every ninth sample is probed: no tone under 1100 Hz keeps step with that. */
const PROBE_BYTES = 9 * PAIR_BYTES;
const CORNER_BYTES = 4 * PAIR_BYTES;
/** A rounded peak falls 8 times as far as it bows; a clipped one, even resampled, far more. */
const CORNER_OVER_BOW = 32;
/** 8-bit and A-law audio flatten a rounded peak that falls up to eight steps, or a quarter of the swing. */
const SMALLEST_CORNER_COUNTS = 2200;
const SMALLEST_CORNER_MARGINS = 4;
const FLAT_TOPS_TO_CLIP = 2;

/** For each channel, i32 lowest and i32 highest counts of late. */
const EXTREMES_BYTES = 8;
const EXTREMES = memory.data(2 * EXTREMES_BYTES, 4);

let clipped = false;

/** In either channel, this hop. */
export function clippedNow(): bool {
  return clipped;
}

export function resetClipping(): void {
  memory.fill(EXTREMES, 0, 2 * EXTREMES_BYTES);
}

function channelClips(first: usize, extremes: usize): bool {
  // Only probes near the extremes are looked at. Those close in each hop, to follow a falling level.
  const margin = (load<i32>(extremes, 4) - load<i32>(extremes)) >> 4;
  let lowest = load<i32>(extremes) + margin;
  let highest = load<i32>(extremes, 4) - margin;
  let flatTops = 0;
  let at = first;
  do {
    const counts = <i32>load<i16>(at);
    if (counts > lowest + margin && counts < highest - margin) continue;
    if (counts < lowest) lowest = counts;
    if (counts > highest) highest = counts;
    const bow = abs(load<i16>(at - PAIR_BYTES) - counts) + abs(load<i16>(at, PAIR_BYTES) - counts);
    if (bow > margin >> 2) continue;
    const corner = max(abs(load<i16>(at - CORNER_BYTES) - counts), abs(load<i16>(at, CORNER_BYTES) - counts));
    if (corner > max(bow * CORNER_OVER_BOW, max(margin * SMALLEST_CORNER_MARGINS, SMALLEST_CORNER_COUNTS))) flatTops++;
  } while ((at += PROBE_BYTES) < INPUT + HOP_BYTES - CORNER_BYTES);
  store<i32>(extremes, lowest);
  store<i32>(extremes, highest, 4);
  return flatTops >= FLAT_TOPS_TO_CLIP || max(highest, -lowest) >= RAIL_COUNTS;
}

export function findClipping(): void {
  const forceClips = channelClips(INPUT, EXTREMES);
  clipped = channelClips(INPUT + sizeof<i16>(), EXTREMES + EXTREMES_BYTES) || forceClips;
}
