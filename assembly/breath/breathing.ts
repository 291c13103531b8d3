// Breathing, hop by hop: whether any is heard, its rate and its phases.
import {
  BREATH_STATUS_RECORD_BYTES,
  BreathStatusRecord,
  HOP_SAMPLES,
  RECORD_TYPE_BREATH_STATUS,
  SAMPLE_RATE_HZ,
} from '../generated/contract';
import { beginRecord } from '../records';
import { config, hopIndex } from '../stream';
import { endHop, extendEnvelope, firstHop, resetEnvelope } from './envelope';
import { closePhases, findBreath, resetPhases } from './phases';
import { listenForBreath, resetPresence, silentHops } from './presence';
import { compareEnvelope, findPeriod, periodQ4, resetRhythm, steady } from './rhythm';

const STATUS_EVERY_HOPS = 16;
/** For the first 8 s, the phases of a slow breath can pass for breaths, unless four have gone by. */
const SOONEST_HOPS = 160;
const QUICK_BREATHS = 4;
const LATEST_HOPS = 256;
/** Keeps the last call within its share of the output. */
const LAST_BREATHS = 6;

export function resetBreath(): void {
  resetEnvelope();
  resetPresence();
  resetRhythm();
  resetPhases();
}

function emitStatus(settled: bool): void {
  const body = beginRecord(RECORD_TYPE_BREATH_STATUS, BREATH_STATUS_RECORD_BYTES);
  const record = changetype<BreathStatusRecord>(body);
  record.sample = hopIndex * HOP_SAMPLES;
  record.lastBreathSample = (hopIndex - silentHops) * HOP_SAMPLES;
  record.noBreath = <u16>(silentHops * HOP_SAMPLES >= config().noBreathMs * (SAMPLE_RATE_HZ / 1000));
  if (settled && steady) {
    // 600 tenths a minute · mHz / 1000 / (periodQ4 · HOP_SAMPLES / 16)
    record.rateDeciPerMin = <u16>((config().sampleRateMilliHz * 3) / (160 * periodQ4));
  }
}

/** The rhythm is remembered for longer than it may be reported: two missed breaths end it. */
function breathesStill(): bool {
  return silentHops << 4 < 2 * periodQ4;
}

function heardEnough(): bool {
  const heardHops = endHop - firstHop;
  return heardHops >= SOONEST_HOPS || (steady && heardHops << 4 >= QUICK_BREATHS * periodQ4);
}

export function updateBreath(): void {
  if (!extendEnvelope()) return;
  listenForBreath();
  const threeBreathsHops = (3 * periodQ4) >> 4;
  const settled = heardEnough() && endHop - firstHop >= min(threeBreathsHops, LATEST_HOPS);
  // The slow jobs take turns, so that no hop does two.
  const turn = hopIndex % 4;
  if (turn == 1) findPeriod();
  else if (turn != 3) compareEnvelope();
  else if (settled) findBreath(false);
  if (hopIndex % STATUS_EVERY_HOPS == 0) emitStatus(settled && breathesStill());
}

/** At a gap there is no time to catch up: the breath under way is lost. */
export function interruptBreath(): void {
  closePhases();
}

/** At the end of the stream, before interruptBreath. */
export function finishBreath(): void {
  const settled = heardEnough();
  for (let breath = 0; settled && breath < LAST_BREATHS; breath++) findBreath(true);
  emitStatus(settled && breathesStill());
}
