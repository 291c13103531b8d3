// Filters a signal by any smooth frequency response, with no delay of its own.
import { multiply, type Complex } from './complex.js';
import { Fft, nextPowerOfTwo } from './fft.js';

export type FrequencyResponse = (frequencyHz: number) => Complex;

/** The impulse response is kept for at least this long on either side of time 0. */
const REACH_S = 0.2;

/** The spectrum of the impulse response, tapered to ±reach samples. */
function kernelSpectrum(response: FrequencyResponse, binHz: number, fft: Fft, reach: number): Float64Array {
  const wanted = new Float64Array(2 * fft.size);
  for (let bin = 0; bin <= fft.size / 2; bin++) {
    // A response may have a pole at 0 Hz, which no sensor passes.
    const { re, im } = response(bin * binHz);
    if (!Number.isFinite(re + im)) continue;
    const mirror = (fft.size - bin) % fft.size;
    wanted.set([re, -im], 2 * mirror);
    wanted.set([re, im], 2 * bin);
  }
  const impulse = fft.inverse(wanted);
  const kernel = Float64Array.from({ length: fft.size }, (_, i) => {
    const intoTaper = Math.min(1, Math.max(0, (2 * Math.min(i, fft.size - i)) / reach - 1));
    return impulse[2 * i] * (0.5 + 0.5 * Math.cos(Math.PI * intoTaper));
  });
  return fft.forward(kernel);
}

/** Overlap-save convolution. The signal is taken as zero outside its ends. */
export function filterByResponse(
  samples: ArrayLike<number>,
  sampleRateHz: number,
  response: FrequencyResponse,
): Float32Array {
  const reach = nextPowerOfTwo(REACH_S * sampleRateHz);
  const fft = new Fft(8 * reach);
  const kernel = kernelSpectrum(response, sampleRateHz / fft.size, fft, reach);
  const block = new Float64Array(fft.size);
  const spectrum = new Float64Array(2 * fft.size);
  const filtered = new Float64Array(2 * fft.size);
  const output = new Float32Array(samples.length);
  const step = fft.size - 2 * reach;
  for (let start = 0; start < samples.length; start += step) {
    for (let i = 0, at = start - reach; i < fft.size; i++, at++)
      block[i] = at >= 0 && at < samples.length ? samples[at] : 0;
    fft.forward(block, spectrum);
    for (let i = 0; i < spectrum.length; i += 2) {
      const product = multiply(
        { re: spectrum[i], im: spectrum[i + 1] },
        { re: kernel[i], im: kernel[i + 1] },
      );
      spectrum[i] = product.re;
      spectrum[i + 1] = product.im;
    }
    fft.inverse(spectrum, filtered);
    const count = Math.min(step, samples.length - start);
    for (let i = 0; i < count; i++) output[start + i] = filtered[2 * (reach + i)];
  }
  return output;
}
