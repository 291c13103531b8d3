// The whole core, with the wheeze model and its candidates laid open for training.
import { FEATURE_COUNT } from './features';
import { candidateCount, CANDIDATES, useModel } from './model';

export * from '../index';

const TRIAL_MODEL = memory.data(4096);
useModel(TRIAL_MODEL);

export function modelAddress(): usize {
  return TRIAL_MODEL;
}

export function featureCount(): i32 {
  return FEATURE_COUNT;
}

export function candidatesAddress(): usize {
  return CANDIDATES;
}

export function candidatesInHop(): i32 {
  return candidateCount;
}
