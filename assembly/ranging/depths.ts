// The depth of every source model for one ratio, and the verdict on them.
import {
  Depths,
  DEPTHS_DEPTH_NM_OFFSET,
  SOURCE_MODEL_COUNT,
  VERDICT_IN_CHEST_WALL,
  VERDICT_NEGATIVE_RATIO,
  VERDICT_NO_QUADRATURE,
  VERDICT_OK,
  VERDICT_OUT_OF_BAND,
  VERDICT_TOO_FAR,
} from '../generated/contract';
import { depthNm, radianLengthNm, RATIO_ONE } from './solver';

/** Within 11° of being in phase or opposed. */
export const NO_QUADRATURE_RATIO_Q24 = 5 * RATIO_ONE;
/** 0.1: one degree of phase error is then 17 % of the depth. */
export const TOO_FAR_RATIO_Q24 = 1677722;
const CHEST_WALL_NM: i64 = 25_000_000;
const CHEST_NM: i64 = 300_000_000;
/** 100 to 550 Hz, and what the frequency estimate may be off by. */
const LOWEST_MILLI_HZ = 99_950;
const HIGHEST_MILLI_HZ = 550_050;

function verdictOn(frequencyMilliHz: i32, ratioQ24: i32, deepestNm: i64): i32 {
  if (abs(ratioQ24) > NO_QUADRATURE_RATIO_Q24) return VERDICT_NO_QUADRATURE;
  if (ratioQ24 < 0) return VERDICT_NEGATIVE_RATIO;
  if (ratioQ24 > 0 && deepestNm < CHEST_WALL_NM) return VERDICT_IN_CHEST_WALL;
  if (frequencyMilliHz < LOWEST_MILLI_HZ || frequencyMilliHz > HIGHEST_MILLI_HZ) return VERDICT_OUT_OF_BAND;
  return ratioQ24 < TOO_FAR_RATIO_Q24 ? VERDICT_TOO_FAR : VERDICT_OK;
}

export function solveDepths(depths: Depths, frequencyMilliHz: i32, ratioQ24: i32, soundSpeedMmPerS: i32): void {
  const radianNm = radianLengthNm(frequencyMilliHz, soundSpeedMmPerS);
  let deepestNm: i64 = 0;
  let implausible = 0;
  for (let model = 0; model < SOURCE_MODEL_COUNT; model++) {
    const depth = depthNm(model, ratioQ24, radianNm);
    store<i64>(changetype<usize>(depths) + model * 8, depth, DEPTHS_DEPTH_NM_OFFSET);
    if (depth > deepestNm) deepestNm = depth;
    if (depth > CHEST_NM) implausible |= 1 << model;
  }
  depths.implausible = <u16>implausible;
  depths.ratioQ24 = ratioQ24;
  depths.verdict = <u16>verdictOn(frequencyMilliHz, ratioQ24, deepestNm);
}
