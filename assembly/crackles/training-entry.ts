// The core with only its filter and crackle stages, a replaceable model, and its candidates laid open.
import { filterHop } from '../frontend/filter';
import { clearRecords, outputBytes } from '../records';
import { endHop, unbrokenHops } from '../stream';
import { END_ROW, findCandidate, FIRST_ROW, STRETCH_BYTES } from './candidates';
import { startSample, updateCrackles } from './detector';
import { describeCandidate, FEATURE_COUNT, FEATURES } from './features';

export { configAddress, inputAddress, outputAddress, reset } from '../index';

/** Until a trainer writes its own, one unit that rejects everything. */
const MODEL = memory.data(4096);
store<u8>(MODEL, 8);
store<u8>(MODEL, 1, 1);

/** The trainer supplies it, in a module named after this file. */
declare function candidate(sample: u32, features: usize, count: i32): void;

export function modelAddress(): usize {
  return MODEL;
}

export function process(): i32 {
  clearRecords();
  filterHop();
  updateCrackles(MODEL);
  for (let first = FIRST_ROW; unbrokenHops && first < END_ROW; first += STRETCH_BYTES) {
    const row = findCandidate(first);
    if (row && describeCandidate(row)) candidate(startSample(), FEATURES, FEATURE_COUNT);
  }
  endHop();
  return outputBytes;
}
