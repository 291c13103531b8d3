// Changes the sample rate with a windowed sinc. Channels share every coefficient, and there is no delay.
import { joinBlocks } from './blocks.js';
import type { Block } from './types.js';

const MIN_TAPS = 48;
/** The filter spans this many samples of the slower rate, or more: it is flat to 0.28 of that rate. */
const MIN_SPAN = 11.6;
/** 80 dB in the stop band. */
const KAISER_BETA = 7.9;
/** Rates with no small common measure get the nearest of this many positions between two samples. */
const MAX_PHASES = 4096;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-10 * sum; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** For an output `fraction` of a sample after the input under tap `taps / 2 - 1`. `band` is a share of Nyquist. */
function designKernel(taps: number, fraction: number, band: number): Float64Array {
  const kernel = Float64Array.from({ length: taps }, (_, tap) => {
    const time = tap - (taps / 2 - 1) - fraction;
    const window = besselI0(KAISER_BETA * Math.sqrt(1 - ((2 * time) / taps) ** 2));
    const angle = Math.PI * band * time;
    return angle === 0 ? window : (window * Math.sin(angle)) / angle;
  });
  const sum = kernel.reduce((total, weight) => total + weight);
  return kernel.map((weight) => weight / sum);
}

function convolveAt(samples: Float32Array, start: number, kernel: Float64Array): number {
  // Four sums, so that the additions do not wait for each other.
  let [a, b, c, d] = [0, 0, 0, 0];
  for (let tap = 0, at = start; tap < kernel.length; tap += 4, at += 4) {
    a += kernel[tap] * samples[at];
    b += kernel[tap + 1] * samples[at + 1];
    c += kernel[tap + 2] * samples[at + 2];
    d += kernel[tap + 3] * samples[at + 3];
  }
  return a + b + c + d;
}

/** One stream. Output n lies at time n / toHz; both ends are extended with their last value. */
export class Resampler {
  /** An output step is `step / unit` input samples. */
  private readonly step: number;
  private readonly unit: number;
  private readonly taps: number;
  private readonly kernels: (Float64Array | undefined)[];
  private pending: Block | null = null;
  /** Of the next output, in 1 / unit of a sample. */
  private position = 0;

  /** Where the input stays at `clipLevel` or beyond, the output is put at full scale, so that clipping shows. */
  constructor(
    fromHz: number,
    toHz: number,
    private readonly clipLevel = Infinity,
  ) {
    const [from, to] = [Math.round(fromHz * 1000), Math.round(toHz * 1000)];
    const common = greatestCommonDivisor(from, to);
    this.step = from / common;
    this.unit = to / common;
    this.taps = 4 * Math.ceil(Math.max(MIN_TAPS, (MIN_SPAN * from) / to) / 4);
    this.kernels = new Array<undefined>(Math.min(this.unit, MAX_PHASES) + 1).fill(undefined);
  }

  /** Equal rates give the block itself. */
  push(block: Block): Block {
    if (this.step === this.unit || block[0].length === 0) return block;
    this.pending ??= block.map((samples) => new Float32Array(this.taps / 2 - 1).fill(samples[0]));
    const input = joinBlocks([this.pending, block]);
    const starts = input[0].length - this.taps + 1;
    const frames = Math.max(0, Math.ceil((starts * this.unit - this.position) / this.step));
    const output = input.map((samples) => this.filter(samples, frames));
    this.position += frames * this.step;
    const used = Math.floor(this.position / this.unit);
    this.position -= used * this.unit;
    this.pending = input.map((samples) => samples.slice(used));
    return output;
  }

  /** The last samples, or null where none are held back. */
  finish(): Block | null {
    const tail = this.pending?.map((samples) =>
      new Float32Array(this.taps / 2).fill(samples[samples.length - 1]),
    );
    return tail ? this.push(tail) : null;
  }

  private filter(input: Float32Array, frames: number): Float32Array {
    const { step, unit, taps, kernels, clipLevel } = this;
    const phases = kernels.length - 1;
    const output = new Float32Array(frames);
    for (let n = 0, position = this.position; n < frames; n++, position += step) {
      const start = Math.floor(position / unit);
      const phase = Math.floor(((position - start * unit) * phases) / unit + 0.5);
      const kernel = (kernels[phase] ??= designKernel(taps, phase / phases, Math.min(1, unit / step)));
      const nearest = start + taps / 2 - (2 * phase < phases ? 1 : 0);
      const sample = input[nearest];
      const clipped =
        Math.abs(sample) >= clipLevel && (input[nearest - 1] === sample || input[nearest + 1] === sample);
      output[n] = clipped ? Math.sign(sample) : convolveAt(input, start, kernel);
    }
    return output;
  }
}

export function resample(channels: Block, fromHz: number, toHz: number): Block {
  const resampler = new Resampler(fromHz, toHz);
  const body = resampler.push(channels);
  const tail = resampler.finish();
  return tail ? joinBlocks([body, tail]) : body;
}
