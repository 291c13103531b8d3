// Picks the most prominent burst of each half hop. So few bound the worst hop's work.
import { HOP_ROWS_BYTES, PROMINENCE_OFFSET, ROW_BYTES, ROWS } from './envelopes';

/** 25.6 ms. */
export const STRETCH_BYTES = HOP_ROWS_BYTES / 2;
/** The middle of the frame, so that each candidate has 25 ms of signal on either side. */
export const FIRST_ROW = ROWS + HOP_ROWS_BYTES / 2;
export const END_ROW = FIRST_ROW + HOP_ROWS_BYTES;
/** A candidate is the highest within 6.4 ms. */
const REACH_BYTES = 2 * ROW_BYTES;

/** Of equal neighbours, the first is the peak. */
function isPeak(row: usize, prominence: u8): bool {
  for (let distance = ROW_BYTES; distance <= REACH_BYTES; distance += ROW_BYTES) {
    if (load<u8>(row - distance, PROMINENCE_OFFSET) >= prominence) return false;
    if (load<u8>(row + distance, PROMINENCE_OFFSET) > prominence) return false;
  }
  return true;
}

/** The candidate's row in the stretch that starts at `first`, or 0. */
export function findCandidate(first: usize): usize {
  let candidate: usize = 0;
  let highest: u8 = 0;
  for (let row = first; row < first + STRETCH_BYTES; row += ROW_BYTES) {
    const prominence = load<u8>(row, PROMINENCE_OFFSET);
    if (prominence <= highest || !isPeak(row, prominence)) continue;
    candidate = row;
    highest = prominence;
  }
  return candidate;
}
