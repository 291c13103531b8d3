// Gathers the core's breath phases and running rates into the breathing of a whole recording.
import { PHASE_KINDS } from '../contract/records/breath.js';
import type { RecordOf } from '../core/records.js';
import { lengthS, overlaps } from './spans.js';
import type { Breathing, BreathPhase, PhaseKind, Span } from './types.js';

const FEWEST_BREATHS_FOR_RATIO = 2;

function median(counts: Map<number, number>): number | null {
  const ordered = [...counts].sort((a, b) => a[0] - b[0]);
  let remaining = ordered.reduce((total, [, count]) => total + count, 0) / 2;
  return ordered.find(([, count]) => (remaining -= count) < 0)?.[0] ?? null;
}

function tally(counts: Map<number, number>, value: number): void {
  counts.set(value, (counts.get(value) ?? 0) + 1);
}

export class BreathingLog {
  readonly phases: BreathPhase[] = [];
  private readonly noBreath: Span[] = [];
  // Histograms, so that a median costs the same after a night as after a minute.
  private readonly deciRates = new Map<number, number>();
  private readonly centiRatios = new Map<number, number>();
  private wholeBreaths = 0;

  constructor(private readonly sampleRateHz: number) {}

  addPhase(record: RecordOf<'breath'>): BreathPhase {
    const phase = { ...this.span(record.startSample, record.endSample), kind: PHASE_KINDS[record.kind] };
    const previous = this.phases.at(-1);
    if (previous?.kind === 'inspiration' && phase.kind === 'expiration' && previous.endS === phase.startS) {
      tally(this.centiRatios, Math.round((100 * lengthS(previous)) / lengthS(phase)));
      this.wholeBreaths++;
    }
    this.phases.push(phase);
    return phase;
  }

  addStatus(record: RecordOf<'breathStatus'>): void {
    if (record.rateDeciPerMin > 0) tally(this.deciRates, record.rateDeciPerMin);
    if (!record.noBreath) return;
    const silence = this.span(record.lastBreathSample, record.sample);
    if (this.noBreath.at(-1)?.startS === silence.startS) this.noBreath.pop();
    this.noBreath.push(silence);
  }

  /** The kind of phase that holds more than half of a span. */
  phaseOf(span: Span): PhaseKind {
    const shared = overlaps(this.phases, span);
    return shared.find(([, seconds]) => seconds > lengthS(span) / 2)?.[0].kind ?? 'unknown';
  }

  result(): Breathing {
    const deciRate = median(this.deciRates);
    const centiRatio = this.wholeBreaths >= FEWEST_BREATHS_FOR_RATIO ? median(this.centiRatios) : null;
    return {
      ratePerMin: deciRate === null ? null : deciRate / 10,
      ieRatio: centiRatio === null ? null : centiRatio / 100,
      phases: [...this.phases],
      noBreath: [...this.noBreath],
    };
  }

  span(startSample: number, endSample: number): Span {
    return { startS: startSample / this.sampleRateHz, endS: endSample / this.sampleRateHz };
  }
}
