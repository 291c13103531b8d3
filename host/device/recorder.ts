// Records a board's stream: its samples to a WAV file, and its records to an Analysis.
import { z } from 'zod';
import type { Analysis } from '../analysis/types.js';
import { WavWriter } from '../audio/wav-writer.js';
import { HOP_SAMPLES, SAMPLE_RATE_HZ } from '../contract/core.js';
import { UserError } from '../errors.js';
import { parseJson } from '../files/json.js';
import { checkOutput } from '../files/output.js';
import type { Device } from './device.js';
import { shortfalls, StreamFindings } from './findings.js';
import { runStream, type StreamOptions, type StreamOutcome } from './run-stream.js';

export interface RecordOptions extends StreamOptions {
  path: string;
  /** Replace a file that exists. */
  force?: boolean;
  /** After each hop's records. */
  onProgress?: (findings: StreamFindings) => void;
}

export interface Recording extends StreamOutcome {
  analysis: Analysis;
  /** Why it is incomplete, in sentences. Empty for a whole recording. */
  shortfalls: string[];
}

/** The content of the board's calibration file, not yet checked, or null. */
export async function readCalibrationDocument(device: Device): Promise<unknown> {
  const stored = await device.readCalibration();
  return stored && parseJson(stored.file, z.unknown(), { name: "the board's calibration" });
}

/** Starts a stream of its own. Once the file exists this does not throw: what arrived is kept. */
export async function record(device: Device, options: RecordOptions): Promise<Recording> {
  const { path, force, onProgress } = options;
  checkOutput(path, { force });
  await device.stop();
  const calibration = await readCalibrationDocument(device);
  const { serial, firmwareVersion } = device.description;

  let wav: WavWriter | undefined;
  let findings!: StreamFindings;
  const outcome = await runStream(device, options, {
    started: (info) => {
      const { skewNs, trueRateHz, soundSpeedMPerS, noBreathS } = info;
      findings = new StreamFindings(info);
      wav = new WavWriter(path, {
        sampleRateHz: SAMPLE_RATE_HZ,
        channelCount: 2,
        force,
        metadata: {
          format: 1,
          serial,
          skewNs,
          trueRateHz,
          calibration,
          gaps: [],
          soundSpeedMPerS,
          noBreathS,
          recordedAt: new Date().toISOString(),
          firmware: firmwareVersion,
        },
      });
    },
    samples: ({ samples }) => wav?.write(samples),
    gap: ({ of, hops }) => of === 'samples' && wav?.writeGap(hops * HOP_SAMPLES),
    records: (records) => {
      findings.push(records);
      onProgress?.(findings);
    },
  });
  if (!wav) throw new UserError(outcome.problem ?? `cannot write ${path}`);
  wav.close();
  return { ...outcome, analysis: findings.final(outcome), shortfalls: shortfalls(outcome) };
}
