// Runs a small integer ReLU network with one output. training/quantise.ts writes the model's bytes.
//
// A model is its layers in order. A layer is u8 inputs (a multiple of 8) and u8 units, and then for each
// unit an i32 bias, a u8 shift and one i8 weight an input. The layer with one unit is the last.
// Weights and activations are bytes because wasm3 on Xtensa loads anything wider byte by byte.

/** The logit of 1 in the scale that `runNetwork` returns. */
export const LOGIT_ONE: i32 = 256;

const MAX_UNITS: i32 = 64;
const LAYER_HEADER_BYTES: i32 = 2;
const UNIT_HEADER_BYTES: i32 = 5;

/** Two halves: a layer reads one and writes the other. */
const ACTIVATIONS: usize = memory.data(2 * MAX_UNITS);

/** `features` holds one u8 for each input of the first layer. */
export function runNetwork(model: usize, features: usize): i32 {
  let weights = model;
  let input = features;
  let half = 0;
  while (true) {
    const inputEnd = input + load<u8>(weights);
    const units = <i32>load<u8>(weights, 1);
    const output = ACTIVATIONS + half;
    weights += LAYER_HEADER_BYTES;
    for (let unit = 0; unit < units; unit++) {
      let sum = load<i32>(weights);
      const shift = <i32>load<u8>(weights, 4);
      weights += UNIT_HEADER_BYTES;
      let at = input;
      do {
        sum +=
          <i32>load<i8>(weights, 0) * load<u8>(at, 0) +
          <i32>load<i8>(weights, 1) * load<u8>(at, 1) +
          <i32>load<i8>(weights, 2) * load<u8>(at, 2) +
          <i32>load<i8>(weights, 3) * load<u8>(at, 3) +
          <i32>load<i8>(weights, 4) * load<u8>(at, 4) +
          <i32>load<i8>(weights, 5) * load<u8>(at, 5) +
          <i32>load<i8>(weights, 6) * load<u8>(at, 6) +
          <i32>load<i8>(weights, 7) * load<u8>(at, 7);
        weights += 8;
        at += 8;
      } while (at < inputEnd);
      sum >>= shift;
      if (units == 1) return sum;
      store<u8>(output + unit, min(max(sum, 0), 255));
    }
    input = output;
    half ^= MAX_UNITS;
  }
}
