// The last few spectra, how far each bin stands above its neighbours, and each bin's usual level.
import { LEVELS } from '../frontend/spectrum';
import { BIN_COUNT } from '../generated/contract';

export const HISTORY_FRAMES = 8;
/** A row holds u8 levels, then i8 prominences. */
export const PROMINENCE_OFFSET = BIN_COUNT;
const ROW_BYTES = 2 * BIN_COUNT;
const ROWS = memory.data(HISTORY_FRAMES * ROW_BYTES, 8);

/** 78 to 1943 Hz: the bins with all their neighbours. */
export const FIRST_BIN = 8;
export const LAST_BIN = BIN_COUNT - 9;

/** u16 levels in Q8, averaged over about three seconds. */
export const USUAL_LEVELS_Q8 = memory.data(2 * BIN_COUNT, 8);
const USUAL_FRAMES = 64;

export let framesSeen = 0;
export let loudestLevel = 0;

export function resetHistory(): void {
  framesSeen = 0;
  memory.fill(ROWS, 0, HISTORY_FRAMES * ROW_BYTES);
}

/** Age 0 is this frame. */
export function historyRow(age: i32): usize {
  return ROWS + ((framesSeen - age) & (HISTORY_FRAMES - 1)) * ROW_BYTES;
}

export function usualLevel(bin: i32): i32 {
  return load<u8>(2 * bin, USUAL_LEVELS_Q8 + 1);
}

export function rememberFrame(): void {
  framesSeen++;
  const row = historyRow(0);
  memory.copy(row, LEVELS, BIN_COUNT);

  const weightQ8 = 256 / min(framesSeen, USUAL_FRAMES);
  let bin: usize = 0;
  do {
    const usual = <i32>load<u16>(bin << 1, USUAL_LEVELS_Q8);
    store<u16>(bin << 1, usual + (((((<i32>load<u8>(bin, LEVELS)) << 8) - usual) * weightQ8) >> 8), USUAL_LEVELS_Q8);
  } while (++bin != <usize>BIN_COUNT);

  // The neighbours are the five bins on each side beyond the window's main lobe: 3 to 7 bins away.
  let neighbours = 0;
  for (let away = 3; away <= 7; away++) {
    neighbours += <i32>load<u8>(LEVELS + FIRST_BIN - away) + load<u8>(LEVELS + FIRST_BIN + away);
  }
  let loudest = 0;
  let at = row + FIRST_BIN - 7;
  const end = row + LAST_BIN - 6;
  do {
    const level = <i32>load<u8>(at, 7);
    if (level > loudest) loudest = level;
    const prominence = level - ((neighbours * 205) >> 11);
    store<i8>(at, prominence > 127 ? 127 : prominence < -128 ? -128 : prominence, PROMINENCE_OFFSET + 7);
    neighbours += <i32>load<u8>(at, 5) - load<u8>(at) + load<u8>(at, 15) - load<u8>(at, 10);
  } while (++at != end);
  loudestLevel = loudest;
}
