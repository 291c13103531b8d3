// The network kernel against plain loops over ordinary arrays.
import { runNetwork } from '../../assembly/model/network';

const MODEL = memory.data(4096);
const FEATURES = memory.data(64);
let state: u32 = 1;

function draw(count: i32): i32 {
  state = state * 1664525 + 1013904223;
  return <i32>(state >> 8) % count;
}

/** Writes a random model and features, and returns the logit that they should give. */
function plainLogit(sizes: i32[]): i32 {
  let values = new Array<i32>(sizes[0]);
  for (let i = 0; i < values.length; i++) {
    values[i] = draw(256);
    store<u8>(FEATURES + i, values[i]);
  }
  let at = MODEL;
  for (let layer = 1; layer < sizes.length; layer++) {
    const outputs = new Array<i32>(sizes[layer]);
    store<u8>(at++, values.length);
    store<u8>(at++, outputs.length);
    for (let unit = 0; unit < outputs.length; unit++) {
      let sum = draw(40000) - 20000;
      const shift = 6 + draw(4);
      store<i32>(at, sum);
      store<u8>(at + 4, shift);
      at += 5;
      for (let i = 0; i < values.length; i++) {
        const weight = draw(255) - 127;
        store<i8>(at++, weight);
        sum += weight * values[i];
      }
      const scaled = Math.floor(<f64>sum / <f64>(1 << shift));
      outputs[unit] = <i32>(outputs.length == 1 ? scaled : Math.min(255, Math.max(0, scaled)));
    }
    values = outputs;
  }
  return values[0];
}

describe('runNetwork', () => {
  it('equals the plain reference at every depth', () => {
    const shapes = [[8, 1], [40, 16, 1], [24, 64, 8, 1], [16, 8, 16, 8, 1]];
    for (let trial = 0; trial < 200; trial++) {
      const expected = plainLogit(shapes[trial % shapes.length]);
      expect(runNetwork(MODEL, FEATURES)).toBe(expected);
    }
  });
});
