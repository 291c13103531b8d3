// Chooses the bins that the excitation really measured, and names the cause when they are too few.
import { median } from 'd3-array';
import { UserError } from '../errors.js';
import type { MeasuredBin } from './measure.js';

/** Where a wheeze can be ranged, and so where a calibration matters. */
export const RANGING_BAND_HZ = [100, 550] as const;
const LOWEST_HZ = 55;
const MIN_COHERENCE = 0.8;
const MIN_COVERED_SHARE = 0.7;
/** A smooth curve bridges this, which is enough for a hum line and its skirts. */
const MAX_HOLE_HZ = 100;
const MIN_BINS = 20;
/** The window's leakage is coherent too, but carries the ratio of the frequency that it leaked from. */
const LEAKAGE = { nearBins: 4, nearShare: 1e-2, anywhereShare: 1e-6 };
/** A bin this much weaker than the coherent ones was not excited. */
const UNEXCITED_SHARE = 0.05;

export function inRangingBand({ frequencyHz }: { frequencyHz: number }): boolean {
  return frequencyHz >= RANGING_BAND_HZ[0] && frequencyHz <= RANGING_BAND_HZ[1];
}

function isLeakage(bins: MeasuredBin[], bin: number): boolean {
  return (['forcePower', 'micPower'] as const).some((power) =>
    bins.some((other, at) => {
      const share = Math.abs(at - bin) <= LEAKAGE.nearBins ? LEAKAGE.nearShare : LEAKAGE.anywhereShare;
      return other.frequencyHz >= LOWEST_HZ && bins[bin][power] < share * other[power];
    }),
  );
}

function coveredShare(run: { frequencyHz: number }[]): number {
  const [low, high] = RANGING_BAND_HZ;
  return (
    Math.max(0, Math.min(high, run[run.length - 1].frequencyHz) - Math.max(low, run[0].frequencyHz)) /
    (high - low)
  );
}

/** The run of bins, without a wide hole, that covers most of the ranging band. Null if none covers enough. */
export function widestRun<T extends { frequencyHz: number }>(bins: T[]): T[] | null {
  const runs: T[][] = [];
  bins.forEach((bin, i) => {
    if (i > 0 && bin.frequencyHz - bins[i - 1].frequencyHz <= MAX_HOLE_HZ) runs[runs.length - 1].push(bin);
    else runs.push([bin]);
  });
  return (
    runs.find(
      (run) => coveredShare(run) >= MIN_COVERED_SHARE && run.filter(inRangingBand).length >= MIN_BINS,
    ) ?? null
  );
}

function causeOfTooFew(bins: MeasuredBin[], good: MeasuredBin[]): string {
  const wanted = `${RANGING_BAND_HZ.join(' to ')} Hz`;
  const bad = bins.filter((bin) => inRangingBand(bin) && !good.includes(bin));
  const unexcited = (['forcePower', 'micPower'] as const).every(
    (power) => median(bad, (bin) => bin[power])! < UNEXCITED_SHARE * median(good, (bin) => bin[power])!,
  );
  if (unexcited) {
    const reached = `${good[0].frequencyHz.toFixed(0)} to ${good[good.length - 1].frequencyHz.toFixed(0)} Hz`;
    return (
      `too little of the band is excited: ${wanted} is needed throughout, and the signal lies only within ` +
      `${reached}. Play the sweep from "auscult synth excitation".`
    );
  }
  return (
    `low coherence between the channels: ${(median(bad, (bin) => bin.coherence) ?? 0).toFixed(2)} where ` +
    `${MIN_COHERENCE} is needed, over much of ${wanted}. Check the contact and the cables, and play it louder.`
  );
}

export function usableBins(bins: MeasuredBin[], name: string): MeasuredBin[] {
  const good = bins.filter(
    (bin, at) => bin.frequencyHz >= LOWEST_HZ && bin.coherence >= MIN_COHERENCE && !isLeakage(bins, at),
  );
  const run = widestRun(good);
  if (!run) throw new UserError(`${name}: ${causeOfTooFew(bins, good)}`);
  return run;
}
