// `auscult analyze`: the findings of one recording, or a line for each of many.
import { Option, type Command } from 'commander';
import { analyzeFile, ENGINES, type Engine } from '../../analysis/analyze-file.js';
import { findRecordings } from '../../batch/find.js';
import { formatLabels } from '../../batch/labels.js';
import { prepareOutputs } from '../../batch/outputs.js';
import type { Outcome } from '../../batch/rows.js';
import { EXIT, UserError } from '../../errors.js';
import { printable } from '../../files/input.js';
import { writeOutput } from '../../files/output.js';
import { BatchProgress } from '../batch-progress.js';
import { channelsOption } from '../channels-option.js';
import {
  examples,
  forceOption,
  jsonOption,
  numberBetween,
  printJson,
  soundSpeedOption,
  warn,
} from '../options.js';

interface Options {
  json?: boolean;
  calibration?: string;
  soundSpeed?: number;
  engine: Engine;
  channels?: number[];
  noBreathS?: number;
  report?: string;
  csv?: string;
  labels?: string;
  force?: boolean;
}

async function print(outcomes: Outcome[], isBatch: boolean, json?: boolean): Promise<void> {
  const [first] = outcomes;
  if (!isBatch && 'analysis' in first) {
    if (json) printJson(first.analysis);
    else console.log((await import('../../analysis/format.js')).formatAnalysis(first.analysis));
  } else if (json) {
    printJson({ format: 1, recordings: outcomes });
  } else {
    console.log((await import('../../batch/rows.js')).formatOutcomes(outcomes));
  }
}

async function run(paths: string[], options: Options): Promise<void> {
  const { recordings, skipped, anyFolder } = await findRecordings(paths);
  if (recordings.length === 0) throw new UserError(printable(`no recordings in ${paths.join(', ')}`));
  if (skipped.length > 0) console.error(`Files left out as not recordings: ${skipped.length}`);
  const isBatch = anyFolder || paths.length > 1;
  const output = {
    force: options.force,
    inputs: [...recordings, ...(options.calibration ? [options.calibration] : [])],
  };
  const labelFiles = await prepareOutputs(recordings, isBatch, { ...options, ...output });
  const settings = {
    engine: options.engine,
    channels: options.channels,
    soundSpeedMPerS: options.soundSpeed,
    noBreathS: options.noBreathS,
    calibration:
      options.calibration === undefined
        ? undefined
        : await (await import('../../calibration/file.js')).readCalibration(options.calibration),
  };

  const progress = new BatchProgress(recordings.length);
  const outcomes: Outcome[] = [];
  for (const [index, file] of recordings.entries()) {
    progress.start(file);
    try {
      const analysis = await analyzeFile(file, {
        ...settings,
        onProgress: (doneS, totalS) => progress.update(doneS, totalS),
      }).finally(() => progress.clear());
      outcomes.push({ file, analysis });
    } catch (error) {
      if (!isBatch || !(error instanceof UserError)) throw error;
      console.error(`auscult: ${error.message}`);
      outcomes.push({ file, error: error.message });
    }
    const outcome = outcomes[index];
    if (!('analysis' in outcome)) continue;
    // The table of a single recording shows its warnings itself.
    if (isBatch || options.json) {
      for (const warning of outcome.analysis.warnings)
        warn(printable(isBatch ? `${file}: ${warning}` : warning));
    }
    if (labelFiles[index])
      writeOutput(labelFiles[index], formatLabels(outcome.analysis), { force: options.force });
  }

  await print(outcomes, isBatch, options.json);
  if (options.csv !== undefined)
    writeOutput(options.csv, (await import('../../batch/rows.js')).formatOutcomesCsv(outcomes), output);
  const failed = outcomes.filter((outcome) => 'error' in outcome).length;
  if (failed > 0) {
    throw new UserError(
      `${failed} of ${outcomes.length} files could not be analysed`,
      failed < outcomes.length ? EXIT.incomplete : EXIT.refused,
    );
  }
}

export function define(command: Command): void {
  const noBreath = new Option(
    '--no-breath-s <seconds>',
    'warn after this long without breath (default: 15)',
  ).argParser(numberBetween(1, 3600));
  // Commander would take the name for the negation of a flag.
  noBreath.negate = false;
  command
    .description('find wheezes with their depth, crackles and breath phases in recordings')
    .argument('<recordings...>', 'WAV, FLAC or MP3 files, text exports, or folders of them')
    .addOption(jsonOption())
    .option('--calibration <file>', 'use this calibration, in place of the one in the recording')
    .addOption(soundSpeedOption())
    .addOption(channelsOption())
    .addOption(noBreath)
    .addOption(
      new Option('--engine <name>', 'wasm3 runs the core as the board does').choices(ENGINES).default('host'),
    )
    .option('--report <file>', 'write a self-contained HTML report')
    .option('--csv <file>', 'write one row for each recording')
    .option('--labels <path>', 'write Audacity labels: a file, or a folder for many recordings')
    .addOption(forceOption())
    .addHelpText(
      'after',
      examples(
        'auscult analyze chest.wav --calibration sensor.json --report chest.html',
        'auscult analyze four-track.flac --channels 3,1 --json',
        'auscult analyze ward/ --csv ward.csv --labels ward-labels/',
      ),
    )
    .action(run);
}
