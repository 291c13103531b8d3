// Cuts the envelope into phases, one breath at a time, and tells inspiration from expiration.
import { clamp } from '../fixed';
import {
  BREATH_RECORD_BYTES,
  BreathRecord,
  HOP_SAMPLES,
  PHASE_KIND_EXPIRATION,
  PHASE_KIND_INSPIRATION,
  PHASE_KIND_UNKNOWN,
  RECORD_TYPE_BREATH,
} from '../generated/contract';
import { beginRecord } from '../records';
import { endHop, envelopeAt, firstHop, meanLevelQ4 } from './envelope';
import { periodQ4, steady, usualLevelQ8 } from './rhythm';
import { foundDip, loudestHop, turnBesideQ4 } from './turns';

/** How far back phases are filled in once a rhythm is found. */
const BACKLOG_HOPS = 320;
/** 180 ms. */
const SHORTEST_PHASE_Q4 = 56;
/** Keeps the search on the same phase when both are as loud. */
const PULL_LEVELS = 3;
const REMEMBERED_BREATHS = 6;
/** Evidence is counted in levels, Q4: no one sign outweighs 5 dB, and 2.5 dB decides a steady rhythm. */
const STRONGEST_SIGN_Q4 = 160;
const DECISIVE_Q4 = 80;
/** Being a tenth of a breath short of half counts as 4 dB. */
const SHORTNESS_Q4 = 1280;
/** Without a steady rhythm it takes twice the evidence, from this many breaths in a row. */
const UNSTEADY_BREATHS = 3;

/** Phases are reported up to here. Like every time named Q4, in sixteenths of a hop. */
let turnQ4 = 0;
/** The run of breaths followed without a break. */
let breaths = 0;
let lastPeak = 0;
let expectedOnsetQ4 = 0;
/** Positive where the louder phase is inspiration. */
let evidenceQ4 = 0;

export function resetPhases(): void {
  turnQ4 = breaths = 0;
}

/** `sign` is 1 for a louder phase and −1 for a quieter one. */
function emitPhase(endQ4: i32, sign: i32): void {
  if (endQ4 < turnQ4 + SHORTEST_PHASE_Q4) return;
  const record = changetype<BreathRecord>(beginRecord(RECORD_TYPE_BREATH, BREATH_RECORD_BYTES));
  record.startSample = turnQ4 * (HOP_SAMPLES >> 4);
  record.endSample = endQ4 * (HOP_SAMPLES >> 4);
  const kind = sign * evidenceQ4 > 0 ? PHASE_KIND_INSPIRATION : PHASE_KIND_EXPIRATION;
  const decided = steady ? abs(evidenceQ4) > DECISIVE_Q4 : breaths >= UNSTEADY_BREATHS && abs(evidenceQ4) > 2 * DECISIVE_Q4;
  // A phase as long as a breath probably hides a missed one, and a sliver is too little to go by.
  const lengthQ4 = endQ4 - turnQ4;
  record.kind = decided && lengthQ4 < periodQ4 && 6 * lengthQ4 > periodQ4 ? kind : PHASE_KIND_UNKNOWN;
  turnQ4 = endQ4;
}

/** Ends a run of breaths. No turn closes its last phase, which gets the usual length. */
export function closePhases(): void {
  if (breaths) emitPhase(min(endHop << 4, expectedOnsetQ4), -1);
  breaths = 0;
}

/** On the chest inspiration is the louder and the shorter phase, and anywhere it is not the one before the pause. */
function weighPhase(start: i32, end: i32, period: i32): void {
  const side = period >> 3;
  const otherQ4 = breaths ? meanLevelQ4(turnQ4 >> 4, start) : meanLevelQ4(end, min(endHop - 1, start + period));
  const louderQ4 = min(meanLevelQ4(start, end) - otherQ4, STRONGEST_SIGN_Q4);
  const shorterQ4 = clamp(SHORTNESS_Q4 / 2 - (SHORTNESS_Q4 * (end - start)) / period, -STRONGEST_SIGN_Q4, STRONGEST_SIGN_Q4);
  const hasSides = start - side >= firstHop && end + side < endHop;
  const pauseAfterQ4 = hasSides ? meanLevelQ4(start - side, start) - meanLevelQ4(end, end + side) : 0;
  const signsQ4 = louderQ4 + shorterQ4 - max(0, pauseAfterQ4);
  evidenceQ4 += (signsQ4 - evidenceQ4) / min(++breaths, REMEMBERED_BREATHS);
}

/** Reports the next breath, once the envelope reaches far enough past it, or the stream is `ending`. */
export function findBreath(ending: bool): void {
  const period = periodQ4 >> 4;
  const oldestQ4 = max(firstHop, endHop - BACKLOG_HOPS) << 4;
  if (turnQ4 < oldestQ4) {
    turnQ4 = oldestQ4;
    breaths = 0;
  }
  const turn = turnQ4 >> 4;
  // Where the stream ends before the next peak, the quieter phase would pass for it.
  const lead = lastPeak + period < endHop ? period >> 1 : period - (period >> 2);
  const from = breaths ? max(turn, lastPeak + lead) : turn;
  if (!period || from + (ending ? period >> 3 : period + (period >> 1)) >= endHop) return;

  const peak = loudestHop(from, period, breaths ? PULL_LEVELS : 0);
  const reach = (period * 9) >> 4;
  const startQ4 = turnBesideQ4(peak, -1, min(reach, peak - turn));
  const endQ4 = turnBesideQ4(peak, 1, min(reach, endHop - 1 - peak));
  if (!foundDip || envelopeAt(peak) <= usualLevelQ8 >> 8) {
    closePhases();
    turnQ4 = max(turnQ4, (from + (period >> 1)) << 4);
    return;
  }
  const first = !breaths;
  const cutOff = endQ4 >= (endHop - 2) << 4;
  if (first || !cutOff) weighPhase((startQ4 + 8) >> 4, (endQ4 + 8) >> 4, period);
  // Listening may have begun in the tail of the louder phase before this one.
  const tailHops = ((endQ4 - periodQ4) >> 4) - turn;
  if (first && tailHops > 0) emitPhase(turnBesideQ4(turn, 1, tailHops + (period >> 3)), 1);
  emitPhase(startQ4, -1);
  // The pause after an expiration belongs to it.
  const nextPeak = (endQ4 + 2 * (startQ4 + periodQ4)) / 48;
  const pauses = evidenceQ4 < 0 && nextPeak < endHop;
  emitPhase(pauses ? turnBesideQ4(nextPeak, -1, nextPeak - (endQ4 >> 4)) : endQ4, 1);
  lastPeak = peak;
  expectedOnsetQ4 = startQ4 + periodQ4;
}
