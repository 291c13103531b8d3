// A bag is the candidates that share one label, as rows of features.
import type { Network } from './network.js';

export interface Rows {
  /** The features of each candidate, row after row. */
  rows: Uint8Array;
  count: number;
}

export function rowsOf(candidates: { features: Uint8Array }[]): Rows {
  return { rows: Buffer.concat(candidates.map(({ features }) => features)), count: candidates.length };
}

export function logitsOf(network: Network, { rows, count }: Rows): number[] {
  const logits: number[] = [];
  for (let row = 0; row < count; row++) logits.push(network.forward(rows, row));
  return logits;
}

/** Enough rows to set the scales of features and activations. */
export function sampleRows(bags: Rows[]): Uint8Array {
  return Buffer.concat(bags.filter((_, n) => n % 8 === 0).map(({ rows }) => rows));
}
