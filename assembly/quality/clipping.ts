// Finds clipping in the raw hop: samples at full scale, or flat tops at any level.
import { HOP_BYTES, INPUT, PAIR_BYTES } from '../stream';

/** Just inside the rail of the board's 12-bit converter. */
const RAIL_COUNTS = 32_700;
/** Every seventh sample is probed: no tone under 1400 Hz keeps step with that. */
const PROBE_BYTES = 7 * PAIR_BYTES;
const CORNER_BYTES = 4 * PAIR_BYTES;
/** A rounded peak falls 8 times as far as it bows; a clipped one, even resampled, far more. */
const CORNER_OVER_BOW = 32;
/** More than one step of 8-bit audio, which is full of flats. */
const SMALLEST_CORNER_COUNTS = 300;
const FLAT_TOPS_TO_CLIP = 2;

let clipped = false;

/** In either channel, this hop. */
export function clippedNow(): bool {
  return clipped;
}

function distance(at: usize, counts: i32): i32 {
  return abs(load<i16>(at) - counts);
}

function channelClips(first: usize): bool {
  const end = first + HOP_BYTES - CORNER_BYTES;
  let highest = <i32>i16.MIN_VALUE;
  let lowest = <i32>i16.MAX_VALUE;
  for (let at = first; at < end; at += PROBE_BYTES) {
    const counts = <i32>load<i16>(at);
    if (counts > highest) highest = counts;
    if (counts < lowest) lowest = counts;
  }
  if (max(highest, -lowest) >= RAIL_COUNTS) return true;

  const margin = (highest - lowest) >> 4;
  const smallestCorner = max(SMALLEST_CORNER_COUNTS, margin + (margin >> 1));
  let flatTops = 0;
  for (let at = first; at < end; at += PROBE_BYTES) {
    const counts = <i32>load<i16>(at);
    if (counts < highest - margin && counts > lowest + margin) continue;
    const bow = distance(at - PAIR_BYTES, counts) + distance(at + PAIR_BYTES, counts);
    const corner = max(distance(at - CORNER_BYTES, counts), distance(at + CORNER_BYTES, counts));
    if (corner > smallestCorner && corner > bow * CORNER_OVER_BOW) flatTops++;
  }
  return flatTops >= FLAT_TOPS_TO_CLIP;
}

export function findClipping(): void {
  clipped = channelClips(INPUT) || channelClips(INPUT + sizeof<i16>());
}
