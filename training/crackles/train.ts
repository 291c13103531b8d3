// Trains the crackle model, after scoring it on patients that it has not heard.
import { join } from 'node:path';
import { Random } from '../../host/dsp/random.js';
import { formatPerformances } from '../../host/evaluate/format.js';
import { CRACKLE_TYPES, crackleOutcomes, type Outcome } from '../../host/evaluate/scoring.js';
import { performanceOf } from '../../host/evaluate/statistics.js';
import { PACKAGE_ROOT } from '../../host/paths.js';
import { augment } from '../augment.js';
import { foldsByPatient, loadRecordings, type Recording } from '../dataset.js';
import type { TrainingOptions } from '../main.js';
import { writeModelFile } from '../quantise.js';
import { compileDetector, type Detector } from './detector.js';
import { recordedBags, simulatedBags, type Bag } from './examples.js';
import { fitModel } from './fit.js';

/** Each fold's model and threshold come from the other folds, and are scored by the core's integer code. */
function crossValidate(
  recordings: Recording[],
  bags: Bag[],
  detect: Detector,
  folds: number,
  random: Random,
): string {
  const foldOf = foldsByPatient(recordings, CRACKLE_TYPES, folds, random.fork('folds'));
  const stethoscopes = random.fork('unheard stethoscopes');
  const asRecorded: Outcome[] = [];
  const altered: Outcome[] = [];
  for (let fold = 0; fold < folds; fold++) {
    console.error(`Fold ${fold + 1} of ${folds}`);
    const heldOut = ({ patient }: Pick<Bag, 'patient'>): boolean =>
      patient !== null && foldOf.get(patient) === fold;
    const model = fitModel(
      bags.filter((bag) => !heldOut(bag)),
      random.fork(`fold ${fold}`),
    );
    for (const recording of recordings.filter(heldOut)) {
      const outcomesOf = (samples: Float32Array): Outcome[] =>
        crackleOutcomes(recording, detect(samples, model).crackles);
      asRecorded.push(...outcomesOf(recording.samples));
      altered.push(...outcomesOf(augment(recording.samples, stethoscopes)));
    }
  }
  return formatPerformances({
    'as recorded': performanceOf(asRecorded),
    'other gain, band and noise': performanceOf(altered),
  });
}

export async function train(folder: string, { seed, folds, write }: TrainingOptions): Promise<void> {
  const random = new Random(seed);
  const detect = await compileDetector();
  const recordings = await loadRecordings(folder);
  console.error(`Finding bursts in ${recordings.length} recordings and in simulated scenes`);
  const bags = [
    ...recordedBags(recordings, detect, random.fork('stethoscopes')),
    ...simulatedBags(detect, random.fork('scenes')),
  ];
  if (folds > 0) console.log(crossValidate(recordings, bags, detect, folds, random));
  if (!write) return;
  const path = join(PACKAGE_ROOT, 'assembly', 'crackles', 'weights.ts');
  const purpose = 'The weights of the network that tells crackles from other bursts.';
  writeModelFile(path, 'CRACKLE_MODEL', purpose, fitModel(bags, random.fork('all patients')));
  console.error(`Wrote ${path}`);
}
