// Turns a trained network into the bytes that assembly/model/network.ts runs, and into a source file.
import { writeFileSync } from 'node:fs';
import type { Network } from './network.js';

export const LOGIT_ONE = 256;
const MAX_UNITS = 64;
const MAX_INPUTS = 248;
const VALUES_PER_LINE = 28;

function peakActivations(network: Network, rows: Uint8Array): Float32Array[] {
  const peaks = network.layers.map((layer) => new Float32Array(layer.units));
  for (let row = 0; row < rows.length / network.featureMean.length; row++) {
    network.forward(rows, row);
    network.layers.forEach(({ output }, index) => {
      for (let unit = 0; unit < output.length; unit++)
        peaks[index][unit] = Math.max(peaks[index][unit], output[unit]);
    });
  }
  return peaks;
}

/**
 * `sampleRows` sets each activation's scale. `threshold` is taken off the logit, so that the core compares
 * with 0.
 */
export function quantise(network: Network, sampleRows: Uint8Array, threshold = 0): Int8Array {
  const peaks = peakActivations(network, sampleRows);
  const bytes: number[] = [];
  // A layer's true input is (byte − zero) · step.
  let zeros = [...network.featureMean];
  let steps = [...network.featureScale];
  network.layers.forEach(({ inputs, units, parameters }, index) => {
    if (inputs > MAX_INPUTS || units > MAX_UNITS)
      throw new RangeError(`The core cannot run a layer of ${inputs} inputs and ${units} units`);
    // The core takes inputs eight at a time. Whatever lies past the last one meets a weight of 0.
    const padding = Array<number>(-inputs & 7).fill(0);
    bytes.push(inputs + padding.length, units);
    const outputSteps: number[] = [];
    for (let unit = 0; unit < units; unit++) {
      const at = unit * (inputs + 1);
      const weights = steps.map((step, i) => parameters[at + i] * step);
      const finestGain = 127 / Math.max(1e-4, ...weights.map(Math.abs));
      const wantedPerOne = units === 1 ? LOGIT_ONE : 255 / Math.max(1e-2, peaks[index][unit]);
      const octaves = Math.log2(finestGain / wantedPerOne);
      // A hidden unit keeps full weights and gives up activation range; the logit's scale is fixed.
      const shift = Math.max(0, units === 1 ? Math.floor(octaves) : Math.ceil(octaves));
      const gain = units === 1 ? LOGIT_ONE * 2 ** shift : finestGain;
      const rounded = weights.map((weight) => Math.round(weight * gain));
      if (rounded.some((weight) => Math.abs(weight) > 127)) throw new RangeError('The logit is too steep');
      const bias = Math.round(
        (parameters[at + inputs] - (units === 1 ? threshold : 0)) * gain -
          rounded.reduce((sum, weight, i) => sum + weight * zeros[i], 0) +
          (2 ** shift - 1) / 2,
      );
      bytes.push(bias, bias >> 8, bias >> 16, bias >> 24, shift, ...rounded, ...padding);
      outputSteps.push(2 ** shift / gain);
    }
    steps = outputSteps;
    zeros = steps.map(() => 0);
  });
  return Int8Array.from(bytes);
}

/** Writes an AssemblyScript file that exports the model's address as `constant`. */
export function writeModelFile(path: string, constant: string, purpose: string, model: Int8Array): void {
  const lines: string[] = [];
  for (let at = 0; at < model.length; at += VALUES_PER_LINE)
    lines.push(`  ${model.subarray(at, at + VALUES_PER_LINE).join(',')},\n`);
  writeFileSync(
    path,
    `// ${purpose}\n// Written by \`npm run train\` from the SPRSound recordings (Zhang et al., 2022). Do not edit.\n` +
      `export const ${constant}: usize = memory.data<i8>([\n${lines.join('')}]);\n`,
  );
}
