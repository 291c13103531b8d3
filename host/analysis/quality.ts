// Turns the core's second-by-second faults into one verdict on a recording.
import { QUALITY_FAULTS, type QualityFault } from '../contract/records/quality.js';
import type { RecordOf } from '../core/records.js';
import type { Quality } from './types.js';

/** A knock clips for a moment in many good recordings, so a reason has to last. */
const REASON_SHARE = 0.2;
const UNUSABLE_SHARE = 0.5;

const ADVICE: Record<QualityFault | 'too-short', string> = {
  'no-contact': 'no contact: hold the sensor flat and firm on bare skin',
  clipping: 'clipping: lower the gain, or press less hard',
  'too-noisy': 'too noisy: hold the sensor still, in a quiet room',
  hum: 'mains hum: move away from power cables, or run on battery',
  'too-short': 'too short: record for ten seconds or more',
};

/** One of Quality's reasons in plain words, with what to do about it. */
export function explainReason(reason: string): string {
  return reason in ADVICE ? ADVICE[reason as keyof typeof ADVICE] : reason;
}

/** The names of the faults in a quality record's bit set. */
export function faultsIn(bits: number): QualityFault[] {
  return QUALITY_FAULTS.filter((_, bit) => bits & (1 << bit));
}

export class QualityTally {
  private judgedSamples = 0;
  private spoiledSamples = 0;
  private readonly faultSamples = new Map<QualityFault, number>();

  add(record: RecordOf<'quality'>): void {
    const samples = record.endSample - record.startSample;
    this.judgedSamples += samples;
    if (record.severeFaults !== 0) this.spoiledSamples += samples;
    for (const fault of faultsIn(record.faults)) {
      this.faultSamples.set(fault, (this.faultSamples.get(fault) ?? 0) + samples);
    }
  }

  /** Reasons come with the longest-lasting first. */
  verdict(): Quality {
    if (this.judgedSamples === 0) return { usable: false, reasons: ['too-short'] };
    const usable = this.spoiledSamples < UNUSABLE_SHARE * this.judgedSamples;
    const share = usable ? REASON_SHARE : UNUSABLE_SHARE / QUALITY_FAULTS.length;
    const reasons = [...this.faultSamples]
      .filter(([, samples]) => samples >= share * this.judgedSamples)
      .sort((a, b) => b[1] - a[1])
      .map(([fault]) => fault);
    return { usable, reasons };
  }
}
