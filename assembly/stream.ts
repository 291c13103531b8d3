// What the caller hands to the core, and where in the stream we are.
import { CORE_CONFIG_BYTES, CoreConfig, HOP_SAMPLES } from './generated/contract';

/** One sample of each channel: i16 force, then i16 microphone. */
export const PAIR_BYTES = 4;
export const HOP_BYTES = HOP_SAMPLES * PAIR_BYTES;
/** The end of the previous hop is kept just before INPUT, so that filters can reach back. */
export const HISTORY_BYTES = 16 * PAIR_BYTES;
const INPUT_BLOCK = memory.data(HISTORY_BYTES + HOP_BYTES, 8);
export const INPUT = INPUT_BLOCK + HISTORY_BYTES;

export const CONFIG_ADDRESS = memory.data(CORE_CONFIG_BYTES, 8);

export function config(): CoreConfig {
  return changetype<CoreConfig>(CONFIG_ADDRESS);
}

/** The hop in hand. Its frame is centred on sample hopIndex · HOP_SAMPLES. */
export let hopIndex: u32 = 0;
/** Hops since the start or the last gap. At 0, the older half of the frame is empty. */
export let unbrokenHops: u32 = 0;

export function resetStream(): void {
  hopIndex = 0;
  unbrokenHops = 0;
}

export function skipHops(lostHops: u32): void {
  hopIndex += lostHops;
  unbrokenHops = 0;
}

export function endHop(): void {
  memory.copy(INPUT_BLOCK, INPUT_BLOCK + HOP_BYTES, HISTORY_BYTES);
  hopIndex++;
  unbrokenHops++;
}
