// Asks the trained model about the few tracks most like a wheeze. It hears those too faint to be clear tones.
import { runNetwork } from '../model/network';
import { unbrokenHops } from '../stream';
import { describePeak, FEATURE_COUNT, RIDGE_FRAMES } from './features';
import { Track } from './track';
import { WHEEZE_MODEL } from './weights';

/** What the hop's budget allows. */
const MAX_CANDIDATES = 2;
/** 107 to 1270 Hz. Heart sounds lie below, and the training data has next to no wheeze above. */
const LOWEST_MODEL_BIN = 11;
const HIGHEST_MODEL_BIN = 130;

/** Each candidate's features, then its bin. They stay for the hop, so that training can read them. */
const CANDIDATE_BYTES = FEATURE_COUNT + 1;
export const CANDIDATES = memory.data(MAX_CANDIDATES * CANDIDATE_BYTES);
export let candidateCount = 0;

let model = WHEEZE_MODEL;

/** For training. */
export function useModel(address: usize): void {
  model = address;
}

export function forgetCandidates(): void {
  candidateCount = 0;
}

/** The logit that the track is a wheeze now; the lowest value where the model is not asked. Best peaks first. */
export function wheezeLogit(track: Track): i32 {
  const ridgeIsWhole = unbrokenHops >= <u32>RIDGE_FRAMES;
  if (candidateCount == MAX_CANDIDATES || !ridgeIsWhole) return i32.MIN_VALUE;
  if (track.bin < LOWEST_MODEL_BIN || track.bin > HIGHEST_MODEL_BIN) return i32.MIN_VALUE;
  const features = CANDIDATES + CANDIDATE_BYTES * candidateCount++;
  describePeak(track, features);
  store<u8>(features, track.bin, FEATURE_COUNT);
  return runNetwork(model, features);
}
