// Fits a smooth curve over frequency to noisy bins, and says how far it can be trusted.
import { mean, median, sum } from 'd3-array';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';

export interface Sample {
  frequencyHz: number;
  value: number;
  /** One standard deviation. */
  error: number;
}

export type SmoothCurve = (frequencyHz: number) => { value: number; error: number };

/** In the logarithm of frequency, this many terms follow a delay and any usual filter to a hundredth of a degree. */
const MAX_TERMS = 16;
const MIN_TERMS = 3;
const MIN_SAMPLES_PER_TERM = 4;
/** Under a Hann window neighbouring bins share their noise, so two of them are worth about one. */
const BINS_PER_INDEPENDENT = 1.94;
/** What a further term must take off χ². */
const TERM_COST = 3 * BINS_PER_INDEPENDENT;
const ROBUST_ROUNDS = 10;
const OUTLIER_SPREADS = 4;
const MAD_PER_SPREAD = 0.6745;
const NEIGHBOURS = 4;

type Basis = (frequencyHz: number) => number[];

interface Fit {
  valueAt(frequencyHz: number): number;
  /** If each weight is one over the sample's standard deviation. */
  varianceAt(frequencyHz: number): number;
  chiSquare: number;
  terms: number;
}

function chebyshev(terms: number, lowHz: number, highHz: number): Basis {
  return (frequencyHz) => {
    const x = (2 * Math.log(frequencyHz / lowHz)) / Math.log(highHz / lowHz) - 1;
    const angle = Math.acos(Math.min(1, Math.max(-1, x)));
    return Array.from({ length: terms }, (_, order) => Math.cos(order * angle));
  };
}

function leastSquares(samples: Sample[], weights: number[], terms: number): Fit {
  const basis = chebyshev(terms, samples[0].frequencyHz, samples[samples.length - 1].frequencyHz);
  const design = new Matrix(samples.map((sample) => basis(sample.frequencyHz))).mulColumnVector(weights);
  const solver = new SingularValueDecomposition(design).inverse();
  const coefficients = solver
    .mmul(Matrix.columnVector(samples.map(({ value }, i) => value * weights[i])))
    .to1DArray();
  const valueAt = (frequencyHz: number): number =>
    sum(basis(frequencyHz), (term, i) => term * coefficients[i]);
  return {
    valueAt,
    varianceAt: (frequencyHz) => Matrix.rowVector(basis(frequencyHz)).mmul(solver).norm() ** 2,
    chiSquare: sum(
      samples,
      ({ frequencyHz, value }, i) => ((value - valueAt(frequencyHz)) * weights[i]) ** 2,
    ),
    terms,
  };
}

/**
 * Mains hum is coherent and precise, but has a ratio of its own. So no bin may claim to be much better than its
 * neighbours, and those that stay far from a curve of growing freedom lose their weight.
 */
function robustWeights(samples: Sample[], maxTerms: number): number[] {
  const errors = samples.map(({ error }, i) =>
    Math.max(
      error,
      median(around(samples, i), (sample) => sample.error)!,
    ),
  );
  let weights = errors.map((error) => 1 / error);
  for (let round = 0; round < ROBUST_ROUNDS; round++) {
    const terms = Math.round(
      MIN_TERMS + (maxTerms - MIN_TERMS) * Math.min(1, round / (ROBUST_ROUNDS - 3)) ** 2,
    );
    const { valueAt } = leastSquares(samples, weights, terms);
    const misfits = samples.map(
      ({ frequencyHz, value }, i) => Math.abs(value - valueAt(frequencyHz)) / errors[i],
    );
    const spread = Math.max(1, median(misfits)! / MAD_PER_SPREAD);
    // While the curve is stiff it misses whole stretches, so each bin is judged among its neighbours.
    weights = misfits.map((misfit, i) => {
      const usual = Math.max(spread, median(around(misfits, i))!);
      return 1 / (errors[i] * spread * Math.sqrt(1 + (misfit / (OUTLIER_SPREADS * usual)) ** 4));
    });
  }
  return weights;
}

function around<T>(items: T[], index: number): T[] {
  return items.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1);
}

/** The samples rise in frequency. The error holds the fit's own, and whatever the bins nearby show that it misses. */
export function fitSmoothCurve(samples: Sample[]): SmoothCurve {
  const maxTerms = Math.min(MAX_TERMS, Math.floor(samples.length / MIN_SAMPLES_PER_TERM));
  const weights = robustWeights(samples, maxTerms);
  const fits = Array.from({ length: maxTerms - MIN_TERMS + 1 }, (_, i) =>
    leastSquares(samples, weights, MIN_TERMS + i),
  );
  const score = (fit: Fit): number => fit.chiSquare + TERM_COST * fit.terms;
  const best = fits.reduce((kept, fit) => (score(fit) < score(kept) ? fit : kept));
  // The next term was too small to prove, not zero, so the variance is that of a fit which has it.
  const freer = fits[fits.indexOf(best) + 1] ?? best;
  const excess = samples.map(
    ({ frequencyHz, value, error }) => (value - best.valueAt(frequencyHz)) ** 2 - 2 * error ** 2,
  );
  return (frequencyHz) => {
    const nearest = samples.findIndex((sample) => sample.frequencyHz >= frequencyHz);
    const missed = Math.max(0, mean(around(excess, nearest < 0 ? samples.length - 1 : nearest))!);
    return {
      value: best.valueAt(frequencyHz),
      error: Math.sqrt(BINS_PER_INDEPENDENT * freer.varianceAt(frequencyHz) + missed),
    };
  };
}
