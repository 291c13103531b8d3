// `npm run train -- <model> DIR`: cross-validates one of the core's models, then writes its weights.
import { Argument, Command } from 'commander';
import { examples, integerBetween } from '../host/cli/options.js';
import { EXIT, UserError } from '../host/errors.js';

export interface TrainingOptions {
  seed: number;
  /** 0 skips cross-validation. */
  folds: number;
  /** False leaves the committed weights as they are. */
  write: boolean;
}

interface Trainer {
  train(folder: string, options: TrainingOptions): Promise<void>;
}

try {
  await new Command('npm run train --')
    .description('Trains a model of the core on a labelled folder. The same seed gives the same weights.')
    .addArgument(new Argument('<model>').choices(['crackles', 'wheezes']))
    .argument('<folder>', 'NAME.wav with NAME.json, labelled as in SPRSound')
    .option('--seed <n>', 'seed of the folds, the augmentation and the weights', integerBetween(0, 1e6), 1)
    .option('--folds <n>', 'folds by patient; 0 skips cross-validation', integerBetween(0, 20), 5)
    .option('--no-write', 'only cross-validate')
    .addHelpText('after', examples('npm run train -- crackles sprsound/'))
    .action(async (model: string, folder: string, options: TrainingOptions) => {
      if (options.folds === 1) throw new UserError('One fold leaves no patient to train on', EXIT.usage);
      const { train } = (await import(`./${model}/train.js`)) as Trainer;
      await train(folder, options);
    })
    .parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(`train: ${error.message}`);
  process.exitCode = error.exitCode;
}
