// Reports crackles: bursts that the model accepts, timed and classed by their waveform.
import {
  CRACKLE_KIND_COARSE,
  CRACKLE_KIND_FINE,
  CRACKLE_RECORD_BYTES,
  CrackleRecord,
  FRAME_SAMPLES,
  HOP_SAMPLES,
  RECORD_TYPE_CRACKLE,
} from '../generated/contract';
import { runNetwork } from '../model/network';
import { beginRecord } from '../records';
import { hopIndex, unbrokenHops } from '../stream';
import { END_ROW, findCandidate, FIRST_ROW, STRETCH_BYTES } from './candidates';
import { SUMS, updateEnvelopes } from './envelopes';
import { describeCandidate, FEATURES, updateContext } from './features';
import { BYTE_US, startPoint, twoCycleUs } from './waveform';

/** CORSA's line between fine and coarse. */
const COARSE_FROM_US = 10_000;

/** The input sample at which the last crackle's two cycles end. What starts before it is the same crackle. */
let busyUntil: u32 = 0;

/** A sum takes in four samples, and its slope is that at their end. */
const SUM_LEAD_SAMPLES = 2;

/** Where the candidate last described starts in the input. Each byte of SUMS stands for one sample. */
export function startSample(): u32 {
  return (hopIndex - 1) * HOP_SAMPLES + <u32>(startPoint - SUMS) + SUM_LEAD_SAMPLES;
}

function report(): void {
  const sample = startSample();
  // A difference, so that it holds when the count of samples wraps.
  if (busyUntil - sample < <u32>FRAME_SAMPLES) return;
  busyUntil = sample + twoCycleUs / BYTE_US;
  const record = changetype<CrackleRecord>(beginRecord(RECORD_TYPE_CRACKLE, CRACKLE_RECORD_BYTES));
  record.sample = sample;
  record.kind = <u16>(twoCycleUs < COARSE_FROM_US ? CRACKLE_KIND_FINE : CRACKLE_KIND_COARSE);
  record.twoCycleUs = <u16>min(twoCycleUs, u16.MAX_VALUE);
}

/** Once a hop. Nothing stays open between hops, and the first hop after a start or a gap only sets things up. */
export function updateCrackles(model: usize): void {
  updateEnvelopes();
  updateContext();
  if (unbrokenHops == 0) {
    busyUntil = 0;
    return;
  }
  for (let first = FIRST_ROW; first < END_ROW; first += STRETCH_BYTES) {
    const row = findCandidate(first);
    if (row && describeCandidate(row) && runNetwork(model, FEATURES) > 0) report();
  }
}
