// Trains the wheeze model, after scoring it on patients that it has not heard.
import { join } from 'node:path';
import { Random } from '../../host/dsp/random.js';
import { WHEEZE_TYPES, wheezeOutcomes } from '../../host/evaluate/scoring.js';
import { PACKAGE_ROOT } from '../../host/paths.js';
import { crossValidate } from '../cross-validate.js';
import { loadRecordings } from '../dataset.js';
import type { TrainingOptions } from '../main.js';
import { writeModelFile } from '../quantise.js';
import { compileDetector } from './detector.js';
import { recordedBags, simulatedBags } from './examples.js';
import { fitModel } from './fit.js';

export async function train(folder: string, { seed, folds, write }: TrainingOptions): Promise<void> {
  const random = new Random(seed);
  const detect = await compileDetector();
  const recordings = await loadRecordings(folder);
  console.error(`Finding peaks in ${recordings.length} recordings and in simulated scenes`);
  const bags = [
    ...recordedBags(recordings, detect, random.fork('stethoscopes')),
    ...simulatedBags(detect, random.fork('scenes')),
  ];
  if (folds > 0) {
    const table = crossValidate(recordings, bags, folds, random, {
      positives: WHEEZE_TYPES,
      fit: fitModel,
      score: (recording, model) => wheezeOutcomes(recording, detect(recording.samples, model).wheezes),
    });
    console.log(table);
  }
  if (!write) return;
  const path = join(PACKAGE_ROOT, 'assembly', 'wheezes', 'weights.ts');
  const purpose = 'The weights of the network that tells faint wheezes from other spectral peaks.';
  writeModelFile(path, 'WHEEZE_MODEL', purpose, fitModel(bags, random.fork('all patients')));
  console.error(`Wrote ${path}`);
}
