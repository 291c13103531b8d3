// Halves the sample rate and removes DC and rumble. Both channels run the same code, so their phase survives.
import { HISTORY_BYTES, HOP_BYTES, INPUT, PAIR_BYTES, unbrokenHops } from '../stream';

/** A frame at 5 kHz: 102.4 ms, as i32 counts in Q4, oldest first. The newer half is this hop. */
export const FRAME_POINTS = 512;
export const HALF_FRAME_BYTES = FRAME_POINTS * 2;

// A channel is its frame, followed by its state.
const EVEN_OFFSET = 2 * HALF_FRAME_BYTES;
const ODD_OFFSET = EVEN_OFFSET + 4;
const DRIFT_OFFSET = EVEN_OFFSET + 8;
const RUMBLE_OFFSET = EVEN_OFFSET + 12;
const OLDER_BITS_OFFSET = EVEN_OFFSET + 16;
const NEWER_BITS_OFFSET = EVEN_OFFSET + 20;
const CHANNEL_BYTES = EVEN_OFFSET + 24;

export const FORCE_FRAME = memory.data(CHANNEL_BYTES, 8);
export const MIC_FRAME = memory.data(CHANNEL_BYTES, 8);

/**
 * The half-band filter is the sum of two all-pass sections, one on even and one on odd samples. It is flat
 * to 2 kHz, and whatever would alias to under 1.4 kHz is down 50 dB or more.
 */
const EVEN_POLE_Q6 = 39;
const ODD_POLE_Q6 = 10;
/** Each of the two high-pass poles lies at 5000 / (2π · 16), about 50 Hz. */
const HIGH_PASS_SHIFT = 4;

/** How many bits the frame's largest magnitude takes. */
export function frameBits(frame: usize): i32 {
  return 32 - clz(load<i32>(frame, OLDER_BITS_OFFSET) | load<i32>(frame, NEWER_BITS_OFFSET));
}

/** Starts as if the first sample had always been there, so that a DC offset makes no click. */
function settle(frame: usize, input: usize): void {
  const first = <i32>load<i16>(input);
  for (let at = input - HISTORY_BYTES; at < input; at += PAIR_BYTES) store<i16>(at, first);
  memory.fill(frame, 0, CHANNEL_BYTES);
  store<i32>(frame, first << 8, EVEN_OFFSET);
  store<i32>(frame, first << 8, ODD_OFFSET);
  store<i32>(frame, first << 9, DRIFT_OFFSET);
}

function filterChannel(frame: usize, input: usize): void {
  if (unbrokenHops == 0) settle(frame, input);
  memory.copy(frame, frame + HALF_FRAME_BYTES, HALF_FRAME_BYTES);
  let evenInQ8 = (<i32>load<i16>(input - 2 * PAIR_BYTES)) << 8;
  let oddInQ8 = (<i32>load<i16>(input - PAIR_BYTES)) << 8;
  let evenQ8 = load<i32>(frame, EVEN_OFFSET);
  let oddQ8 = load<i32>(frame, ODD_OFFSET);
  let driftQ9 = load<i32>(frame, DRIFT_OFFSET);
  let rumbleQ9 = load<i32>(frame, RUMBLE_OFFSET);
  let bits = 0;
  let out = frame;
  const end = input + HOP_BYTES;
  // Two points a turn: the inputs swap roles without being copied, and the loop costs half.
  do {
    const nextEvenQ8 = (<i32>load<i16>(input)) << 8;
    const nextOddQ8 = (<i32>load<i16>(input, PAIR_BYTES)) << 8;
    evenQ8 = (((nextEvenQ8 - evenQ8) * EVEN_POLE_Q6) >> 6) + evenInQ8;
    oddQ8 = (((nextOddQ8 - oddQ8) * ODD_POLE_Q6) >> 6) + oddInQ8;
    let pointQ9 = oddQ8 + evenQ8 - driftQ9;
    driftQ9 += pointQ9 >> HIGH_PASS_SHIFT;
    pointQ9 -= rumbleQ9;
    rumbleQ9 += pointQ9 >> HIGH_PASS_SHIFT;
    store<i32>(out, pointQ9 >> 5, HALF_FRAME_BYTES);
    bits |= pointQ9 ^ (pointQ9 >> 31);

    evenInQ8 = (<i32>load<i16>(input, 2 * PAIR_BYTES)) << 8;
    oddInQ8 = (<i32>load<i16>(input, 3 * PAIR_BYTES)) << 8;
    evenQ8 = (((evenInQ8 - evenQ8) * EVEN_POLE_Q6) >> 6) + nextEvenQ8;
    oddQ8 = (((oddInQ8 - oddQ8) * ODD_POLE_Q6) >> 6) + nextOddQ8;
    pointQ9 = oddQ8 + evenQ8 - driftQ9;
    driftQ9 += pointQ9 >> HIGH_PASS_SHIFT;
    pointQ9 -= rumbleQ9;
    rumbleQ9 += pointQ9 >> HIGH_PASS_SHIFT;
    store<i32>(out, pointQ9 >> 5, HALF_FRAME_BYTES + 4);
    bits |= pointQ9 ^ (pointQ9 >> 31);
    out += 8;
    input += 4 * PAIR_BYTES;
  } while (input != end);
  store<i32>(frame, evenQ8, EVEN_OFFSET);
  store<i32>(frame, oddQ8, ODD_OFFSET);
  store<i32>(frame, driftQ9, DRIFT_OFFSET);
  store<i32>(frame, rumbleQ9, RUMBLE_OFFSET);
  store<i32>(frame, load<i32>(frame, NEWER_BITS_OFFSET), OLDER_BITS_OFFSET);
  store<i32>(frame, bits >> 5, NEWER_BITS_OFFSET);
}

export function filterHop(): void {
  filterChannel(FORCE_FRAME, INPUT);
  filterChannel(MIC_FRAME, INPUT + 2);
}
