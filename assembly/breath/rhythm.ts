// The length of a breath: the lag at which the envelope differs least from itself.
import { log2Q12 } from '../fixed';
import { endHop, envelopeAt, firstHop, PLACING_HOPS, transientLevels } from './envelope';

/** 78 and 7.4 breaths a minute. */
const SHORTEST_LAG = 15;
const LONGEST_LAG = 159;
const MEMORY_HOPS = 320;
const BURST_MEMORY_HOPS = 256;
/** One phase is the loud part of a breath, so a breath lasts about 2.25 bursts. */
const BURSTS_PER_BREATH_Q4 = 36;
/** The price of an octave away from that. A burst that fills the lag is only half a breath. */
const LONG_LAG_COST_Q8 = 64;
const SHORT_LAG_COST_Q8 = 150;
/** Irregular breathing still has turns worth finding, but only a steady one has a rate. */
const WORST_COST_Q8 = 270;
const STEADY_COST_Q8 = 260;
/** Times the lag's share of the time heard: two or three loud moments are evenly spaced by chance. */
const FEW_REPEATS_COST_Q8 = 150;
/** A lag of over six bursts more likely spans two breaths. */
const STEADY_OCTAVES_Q12 = 6000;
/** Steady noise differs from itself by one level, and what is left of a heartbeat by three. */
const SMALLEST_SWING_Q8 = 1024;

/** i32 by lag: the running mean of |envelope − envelope a lag earlier|, Q8. */
const DIFFERENCES = memory.data(4 * (LONGEST_LAG + 1), 4);

/** In sixteenths of a hop. 0 where nothing repeats. */
export let periodQ4 = 0;
/** Whether the period is sure enough to give as a rate. */
export let steady = false;
export let usualLevelQ8 = 0;
export let usualTransientQ8 = 0;

export function resetRhythm(): void {
  periodQ4 = usualLevelQ8 = 0;
  steady = false;
}

export function differenceQ8(lag: i32): i32 {
  return load<i32>(lag << 2, DIFFERENCES);
}

/** Takes every other hop: a plain mean at first, and one that forgets after MEMORY_HOPS. */
function runningMeanQ8(meanQ8: i32, value: i32, hops: i32): i32 {
  return meanQ8 + ((value << 8) - meanQ8) / ((min(hops, MEMORY_HOPS) + 1) >> 1);
}

/** On every other hop. */
export function compareEnvelope(): void {
  const heardHops = endHop - firstHop;
  const level = envelopeAt(endHop - 1);
  usualLevelQ8 = runningMeanQ8(usualLevelQ8, level, heardHops);
  usualTransientQ8 = runningMeanQ8(usualTransientQ8, transientLevels, max(1, heardHops - PLACING_HOPS));
  for (let lag = min(heardHops - 1, LONGEST_LAG); lag > 0; lag--) {
    const difference = abs(level - envelopeAt(endHop - 1 - lag));
    store<i32>(lag << 2, runningMeanQ8(differenceQ8(lag), difference, heardHops - lag), DIFFERENCES);
  }
}

/** The length of the stretches above the usual level, each weighted by its length so that flickers count little. */
function burstHopsQ8(): i32 {
  const usualLevel = usualLevelQ8 >> 8;
  let run = 0;
  let loudHops = 1;
  let squares = 0;
  for (let hop = max(firstHop, endHop - BURST_MEMORY_HOPS); hop < endHop; hop++) {
    if (inline.always(envelopeAt(hop)) > usualLevel) {
      squares += 2 * run++ + 1;
      loudHops++;
    } else {
      run = 0;
    }
  }
  return (squares << 8) / loudHops;
}

/** A lag's mismatch is its difference over the mean of all shorter ones: 0 for a perfect repeat, 1 for noise. */
export function findPeriod(): void {
  const expectedLogQ12 = log2Q12(burstHopsQ8() * BURSTS_PER_BREATH_Q4) - (12 << 12);
  // A lag needs half its length again to be compared over.
  const lags = min(LONGEST_LAG, ((endHop - firstHop) * 11) >> 4);
  let bestCostQ8 = WORST_COST_Q8;
  let sumQ8 = 0;
  periodQ4 = 0;
  steady = false;
  for (let lag = 1; lag < lags; lag++) {
    const difference = load<i32>(lag << 2, DIFFERENCES);
    sumQ8 += difference;
    const before = load<i32>(lag << 2, DIFFERENCES - 4);
    const after = load<i32>(lag << 2, DIFFERENCES + 4);
    if (difference > before || difference >= after) continue;
    if (lag < SHORTEST_LAG || sumQ8 < SMALLEST_SWING_Q8 * lag) continue;
    // A dip is V-shaped, so its tip lies where two lines of equal slope meet.
    const mismatchQ8 = ((2 * difference - abs(before - after)) << 7) / (sumQ8 / lag);
    const octavesQ12 = log2Q12(lag) - expectedLogQ12;
    const costQ8 = mismatchQ8 + (max(octavesQ12 * LONG_LAG_COST_Q8, -octavesQ12 * SHORT_LAG_COST_Q8) >> 12);
    if (costQ8 >= bestCostQ8) continue;
    bestCostQ8 = costQ8;
    periodQ4 = (lag << 4) + (8 * (before - after)) / (max(before, after) - difference);
    const doubtQ8 = (FEW_REPEATS_COST_Q8 * lag) / min(endHop - firstHop, MEMORY_HOPS);
    steady = costQ8 + doubtQ8 < STEADY_COST_Q8 && octavesQ12 < STEADY_OCTAVES_Q12;
  }
}
