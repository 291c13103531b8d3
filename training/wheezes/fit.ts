// Multiple-instance training: a bag's logit is the soft maximum of its candidates' logits.
import { quantile } from 'd3-array';
import type { Random } from '../../host/dsp/random.js';
import { logitsOf, sampleRows } from '../bags.js';
import { Network, sigmoid } from '../network.js';
import { quantise } from '../quantise.js';
import type { Bag } from './examples.js';

export const SETTINGS = {
  hidden: [16],
  steps: 1500,
  rate: 0.004,
  decay: 0.05,
  margin: 2,
  rest: 8,
  mineEvery: 400,
  hard: 3,
  boost: 0,
  tone: 2,
  crackle: 4,
  restWeight: 1,
  power: 0.5,
  sharp: 1,
  specificity: 0.93,
};
const S = SETTINGS;
/** Candidates that would move the weights less than this are not worth a backward pass. */
const NEGLIGIBLE_SLOPE = 0.002;

function learn(network: Network, bag: Bag, weight: number): void {
  const logits = logitsOf(network, bag);
  const top = Math.max(...logits);
  const shares = logits.map((logit) => Math.exp(S.sharp * (logit - top)));
  const total = shares.reduce((sum, share) => sum + share);
  const margin = bag.sort === 'simulated rest' ? S.margin : 0;
  const target = bag.sort === 'wheeze' || bag.sort === 'simulated tone' ? 1 : 0;
  const bagSlope = weight * (sigmoid(top + Math.log(total) / S.sharp + margin) - target);
  shares.forEach((share, row) => {
    const slope = (bagSlope * share) / total;
    if (Math.abs(slope) < NEGLIGIBLE_SLOPE) return;
    network.forward(bag.rows, row);
    network.backward(slope);
  });
}

/** A child with many wheezes counts for their square root. The weights' mean is 1. */
function patientWeights(wheezes: Bag[]): (bag: Bag) => number {
  const counts = new Map<Bag['patient'], number>();
  for (const { patient } of wheezes) counts.set(patient, (counts.get(patient) ?? 0) + 1);
  const raw = ({ patient }: Bag): number => counts.get(patient)! ** -S.power;
  const mean = wheezes.reduce((sum, bag) => sum + raw(bag), 0) / wheezes.length;
  return (bag) => raw(bag) / mean;
}

/** Most simulated candidates are easy. Each scene is cut down to its hardest few, which learn as much for less. */
function hardestOf(network: Network, bags: Bag[], step: number, random: Random): Bag[] {
  return bags.flatMap((bag) => {
    const width = bag.rows.length / bag.count;
    const logits = step ? logitsOf(network, bag) : Array.from({ length: bag.count }, () => random.uniform());
    const order = logits
      .map((_, row) => row)
      .sort((a, b) => logits[b] - logits[a])
      .slice(0, step ? S.hard * 4 : 60);
    const rows = Buffer.concat(order.map((row) => bag.rows.subarray(row * width, (row + 1) * width)));
    const copies = step ? 1 + Math.round(S.boost * sigmoid(logits[order[0]] + S.margin)) : 1;
    return Array.from({ length: copies }, () => ({ ...bag, rows, count: order.length }));
  });
}

export function fitNetwork(bags: Bag[], random: Random): Network {
  const pool = (sort: Bag['sort']): Bag[] => bags.filter((bag) => bag.sort === sort && bag.count > 0);
  const wheezes = pool('wheeze');
  const features = wheezes[0].rows.length / wheezes[0].count;
  const network = new Network([features, ...S.hidden], sampleRows(bags), random);
  const last = network.layers.at(-1)!;
  last.parameters[last.inputs] = -3;
  const batch: [Bag[], number, (bag: Bag) => number][] = [
    [wheezes, 16, patientWeights(wheezes)],
    [pool('normal'), 16, () => 1],
    [pool('crackle'), S.crackle, () => 1],
    [pool('simulated tone'), S.tone, () => 1],
    [pool('simulated rest'), S.rest, () => S.restWeight],
  ];
  const rests = batch[4][0];
  for (let step = 0; step < S.steps; step++) {
    if (S.rest && step % S.mineEvery === 0) batch[4][0] = hardestOf(network, rests, step, random);
    for (const [bagsOfSort, count, weightOf] of batch) {
      for (let n = 0; n < count && bagsOfSort.length > 0; n++) {
        const bag = bagsOfSort[random.integer(bagsOfSort.length)];
        learn(network, bag, weightOf(bag));
      }
    }
    network.step(S.rate * (1 - step / S.steps), S.decay);
  }
  return network;
}

export function thresholdOf(network: Network, bags: Bag[]): number {
  const tops = bags
    .filter(({ sort }) => sort === 'normal')
    .map((bag) => Math.max(-20, ...logitsOf(network, bag)));
  return quantile(tops, S.specificity)!;
}

export function fitModel(bags: Bag[], random: Random): Int8Array {
  const network = fitNetwork(bags, random);
  return quantise(network, sampleRows(bags), thresholdOf(network, bags));
}
