// Halves the sample rate and removes DC and rumble. Both channels run the same code, so their phase survives.
import { HISTORY_BYTES, HOP_BYTES, INPUT, PAIR_BYTES, unbrokenHops } from '../stream';

/** A frame at 5 kHz: 102.4 ms, as i32 counts in Q4, oldest first. The newer half is this hop. */
export const FRAME_POINTS = 512;
export const HALF_FRAME_BYTES = FRAME_POINTS * 2;
/** In input samples. */
export const FILTER_DELAY_SAMPLES = 6;

// A channel is its frame, followed by its state.
const DRIFT_OFFSET = 2 * HALF_FRAME_BYTES;
const RUMBLE_OFFSET = DRIFT_OFFSET + 4;
const OLDER_BITS_OFFSET = DRIFT_OFFSET + 8;
const NEWER_BITS_OFFSET = DRIFT_OFFSET + 12;
const CHANNEL_BYTES = DRIFT_OFFSET + 16;

export const FORCE_FRAME = memory.data(CHANNEL_BYTES, 8);
export const MIC_FRAME = memory.data(CHANNEL_BYTES, 8);

/** Each of the two high-pass poles lies at 5000 / (2π · 16), about 50 Hz. */
const HIGH_PASS_SHIFT = 4;

/** How many bits the frame's largest magnitude takes. */
export function frameBits(frame: usize): i32 {
  return 32 - clz(load<i32>(frame, OLDER_BITS_OFFSET) | load<i32>(frame, NEWER_BITS_OFFSET));
}

/** Starts as if the first sample had always been there, so that a DC offset makes no click. */
function settle(frame: usize, input: usize): void {
  const first = load<i16>(input);
  for (let at = input - HISTORY_BYTES; at < input; at += PAIR_BYTES) store<i16>(at, first);
  memory.fill(frame, 0, CHANNEL_BYTES);
  store<i32>(frame, (<i32>first) << 12, DRIFT_OFFSET);
}

function filterChannel(frame: usize, input: usize): void {
  if (unbrokenHops == 0) settle(frame, input);
  memory.copy(frame, frame + HALF_FRAME_BYTES, HALF_FRAME_BYTES);
  let driftQ12 = load<i32>(frame, DRIFT_OFFSET);
  let rumbleQ12 = load<i32>(frame, RUMBLE_OFFSET);
  let bits = 0;
  let out = frame;
  let taps = input - 13 * PAIR_BYTES;
  const end = taps + HOP_BYTES;
  do {
    // A maximally flat half-band filter: whatever would alias to under 1 kHz is down 51 dB or more.
    let sampleQ12 =
      (<i32>load<i16>(taps, 6 * PAIR_BYTES) + load<i16>(taps, 8 * PAIR_BYTES)) * 1225 +
      (<i32>load<i16>(taps, 4 * PAIR_BYTES) + load<i16>(taps, 10 * PAIR_BYTES)) * -245 +
      (<i32>load<i16>(taps, 2 * PAIR_BYTES) + load<i16>(taps, 12 * PAIR_BYTES)) * 49 +
      (<i32>load<i16>(taps) + load<i16>(taps, 14 * PAIR_BYTES)) * -5 +
      <i32>load<i16>(taps, 7 * PAIR_BYTES) * 2048 -
      driftQ12;
    driftQ12 += sampleQ12 >> HIGH_PASS_SHIFT;
    sampleQ12 -= rumbleQ12;
    rumbleQ12 += sampleQ12 >> HIGH_PASS_SHIFT;
    store<i32>(out, sampleQ12 >> 8, HALF_FRAME_BYTES);
    bits |= sampleQ12 ^ (sampleQ12 >> 31);
    out += 4;
    taps += 2 * PAIR_BYTES;
  } while (taps != end);
  store<i32>(frame, driftQ12, DRIFT_OFFSET);
  store<i32>(frame, rumbleQ12, RUMBLE_OFFSET);
  store<i32>(frame, load<i32>(frame, NEWER_BITS_OFFSET), OLDER_BITS_OFFSET);
  store<i32>(frame, bits >> 8, NEWER_BITS_OFFSET);
}

export function filterHop(): void {
  filterChannel(FORCE_FRAME, INPUT);
  filterChannel(MIC_FRAME, INPUT + 2);
}
