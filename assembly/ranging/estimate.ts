// From a summed cross-spectrum to the ratio, its coherence and 95 % interval, the wiring, and the depths.
import { squareRoot } from '../fixed';
import {
  Depths,
  SOURCE_MODEL_COUNT,
  VERDICT_LOW_COHERENCE,
  VERDICT_NO_QUADRATURE,
  WHEEZE_RECORD_DEPTHS_OFFSET,
  WHEEZE_RECORD_FAR_NM_OFFSET,
  WHEEZE_RECORD_NEAR_NM_OFFSET,
  WheezeRecord,
  WIRING_INVERTED,
  WIRING_NORMAL,
  WIRING_SWAPPED,
  WIRING_SWAPPED_AND_INVERTED,
} from '../generated/contract';
import { config } from '../stream';
import { CrossSpectrum } from './cross-spectrum';
import { NO_QUADRATURE_RATIO_Q24, solveDepths, TOO_FAR_RATIO_Q24 } from './depths';
import { depthNm, MAX_RATIO_Q24, radianLengthNm, RATIO_ONE } from './solver';

const MIN_COHERENCE_Q15 = 22938;
// Phases are in radians, Q16.
const MAX_NOISE_PHASE = 19661;
const UNKNOWN_PHASE = 1 << 18;
/** What the 12-bit twiddles may add. It is the same in every frame, so the coherence does not show it. */
const ARITHMETIC_PHASE = 10;
/** 1.96 · 2π in Q8: from a standard deviation in 65,536ths of a turn to a 95 % phase. */
const CALIBRATION_PHASE_Q8 = 3153;
/** No real source has a positive Re W, so on that side even 34° off counts as being in phase. */
const IN_PHASE_RATIO_Q24 = (3 * RATIO_ONE) / 2;

/** Half the shift that leaves a power with 30 or 31 bits. */
function amplitudeShift(power: i64): i32 {
  return (<i32>clz(power | 1) - 33) >> 1;
}

function scaled(value: i64, upShift: i32): i64 {
  return upShift > 0 ? value << upShift : value >> -upShift;
}

/** re / im, held within the ratio's limits. */
function quotientQ24(re: i64, im: i64): i32 {
  if (abs(re) >= abs(im) * (MAX_RATIO_Q24 >> 24)) return (re ^ im) < 0 ? -MAX_RATIO_Q24 : MAX_RATIO_Q24;
  return <i32>((re << 24) / im);
}

/** tan(atan C + phase), which runs to the limit once the sum passes a right angle. */
function turnedRatioQ24(ratioQ24: i32, tangentQ16: i32): i32 {
  const denominator = RATIO_ONE - ((<i64>ratioQ24 * tangentQ16) >> 16);
  return quotientQ24(<i64>ratioQ24 + ((<i64>tangentQ16) << 8), denominator > 0 ? denominator : 0);
}

/**
 * Half the 95 % interval of W's phase. Its variance is (1 - γ²) / (2γ²(n - 1)), and up to a third more
 * because Hann frames overlap. Student's t, for 2(n - 1) degrees of freedom, allows for few frames.
 */
function noisePhase(residual: i64, explained: i64, frames: i32): i32 {
  const spare = frames - 1;
  if (spare < 1 || residual >= explained << 1) return UNKNOWN_PHASE;
  const studentQ10 = 2007 + (1215 + 1190 / spare) / spare;
  const deviationQ16 = squareRoot(residual / (((explained >> 33) + 1) * 3 * spare));
  return (<i32>deviationQ16 * studentQ10) >> 10;
}

function wiringOf(re: i64, im: i64, ratioQ24: i32): i32 {
  if (im > 0) return re > 0 ? WIRING_INVERTED : WIRING_SWAPPED;
  return ratioQ24 < -TOO_FAR_RATIO_Q24 ? WIRING_SWAPPED_AND_INVERTED : WIRING_NORMAL;
}

function solveIntervals(record: WheezeRecord): void {
  const radianNm = radianLengthNm(record.frequencyMilliHz, config().soundSpeedMmPerS);
  for (let model = 0; model < SOURCE_MODEL_COUNT; model++) {
    const slot = changetype<usize>(record) + model * 8;
    store<i64>(slot, depthNm(model, record.ratioHighQ24, radianNm), WHEEZE_RECORD_NEAR_NM_OFFSET);
    store<i64>(slot, depthNm(model, record.ratioLowQ24, radianNm), WHEEZE_RECORD_FAR_NM_OFFSET);
  }
}

/** Fills the ranging fields of a record whose frequency is set. */
export function rangeWheeze(record: WheezeRecord, sum: CrossSpectrum): void {
  const micShift = amplitudeShift(sum.micPower);
  const forceShift = amplitudeShift(sum.forcePower);
  const re = scaled(sum.re, micShift + forceShift);
  const im = scaled(sum.im, micShift + forceShift);
  const total = scaled(sum.micPower, 2 * micShift) * scaled(sum.forcePower, 2 * forceShift);
  const explained = min(re * re + im * im, total);
  const coherenceQ15 = <i32>(explained / ((total >> 15) + 1));
  const ratioQ24 = explained ? quotientQ24(re, im) : 0;

  const noise = <i64>noisePhase(total - explained, explained, sum.frames);
  const calibration = <i64>((sum.phaseError * CALIBRATION_PHASE_Q8) >> 8);
  const phase = <i64>squareRoot(noise * noise + calibration * calibration + ARITHMETIC_PHASE * ARITHMETIC_PHASE);
  const bounded = phase < 1 << 16;
  // tan x is at most x + 9x³/16 up to one radian.
  const tangentQ16 = <i32>(phase + ((phase * phase * phase * 9) >> 36));
  record.ratioLowQ24 = bounded ? turnedRatioQ24(ratioQ24, -tangentQ16) : -MAX_RATIO_Q24;
  record.ratioHighQ24 = bounded ? turnedRatioQ24(ratioQ24, tangentQ16) : MAX_RATIO_Q24;
  record.coherenceQ15 = <u16>coherenceQ15;
  record.calibrated = sum.frames > 0 && sum.uncalibratedFrames == 0 ? 1 : 0;
  record.ranged = 1;

  // Where the phase means nothing, no depth is given at all.
  const depths = changetype<Depths>(changetype<usize>(record) + WHEEZE_RECORD_DEPTHS_OFFSET);
  const coherent = coherenceQ15 >= MIN_COHERENCE_Q15;
  depths.ratioQ24 = ratioQ24;
  if (coherent && abs(ratioQ24) > (re > 0 ? IN_PHASE_RATIO_Q24 : NO_QUADRATURE_RATIO_Q24)) {
    depths.verdict = <u16>VERDICT_NO_QUADRATURE;
  } else if (!coherent || noise > MAX_NOISE_PHASE) {
    depths.verdict = <u16>VERDICT_LOW_COHERENCE;
  } else {
    record.wiring = <u8>wiringOf(re, im, ratioQ24);
    solveDepths(depths, record.frequencyMilliHz, ratioQ24, config().soundSpeedMmPerS);
    solveIntervals(record);
  }
}
