// Picks the hop's few most prominent bursts.
import { HOP_ROWS_BYTES, PROMINENCE_OFFSET, ROW_BYTES, ROWS } from './envelopes';

/** It bounds the worst hop's work. */
export const MAX_CANDIDATES = 3;
/** The middle of the frame, so that each candidate has 25 ms of signal on either side. */
const FIRST_ROW = ROWS + HOP_ROWS_BYTES / 2;
/** A candidate is the highest within 6.4 ms. */
const REACH_BYTES = 2 * ROW_BYTES;

/** The address of each candidate's row as a u16, in order of time. There is room for one too many. */
export const CANDIDATES = memory.data(2 * (MAX_CANDIDATES + 1), 2);

/** Of equal neighbours, the first is the peak. */
function isPeak(row: usize, prominence: u8): bool {
  for (let distance = ROW_BYTES; distance <= REACH_BYTES; distance += ROW_BYTES) {
    if (load<u8>(row - distance, PROMINENCE_OFFSET) >= prominence) return false;
    if (load<u8>(row + distance, PROMINENCE_OFFSET) > prominence) return false;
  }
  return true;
}

function dropWeakest(end: usize): void {
  let weakest = CANDIDATES;
  for (let at = CANDIDATES + 2; at < end; at += 2) {
    if (load<u8>(load<u16>(at), PROMINENCE_OFFSET) < load<u8>(load<u16>(weakest), PROMINENCE_OFFSET)) weakest = at;
  }
  memory.copy(weakest, weakest + 2, end - weakest - 2);
}

/** Returns the end of the list. */
export function findCandidates(): usize {
  let end = CANDIDATES;
  for (let row = FIRST_ROW; row < FIRST_ROW + HOP_ROWS_BYTES; row += ROW_BYTES) {
    const prominence = load<u8>(row, PROMINENCE_OFFSET);
    if (prominence == 0 || !isPeak(row, prominence)) continue;
    store<u16>(end, row);
    if (end == CANDIDATES + 2 * MAX_CANDIDATES) dropWeakest(end + 2);
    else end += 2;
  }
  return end;
}
