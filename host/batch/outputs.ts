// The files that `analyze` writes. All are checked before the work starts.
import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isRecording } from '../audio/open.js';
import { cannotWrite, checkOutput, makeFolder, type OutputOptions } from '../files/output.js';
import { labelPaths } from './labels.js';

export interface OutputRequest extends OutputOptions {
  csv?: string;
  report?: string;
  /** A file for one recording, or a folder. */
  labels?: string;
}

/** Returns the path of each recording's labels, if any were asked for. */
export async function prepareOutputs(
  recordings: string[],
  isBatch: boolean,
  request: OutputRequest,
): Promise<string[]> {
  const { csv, report, labels } = request;
  let labelFiles = labels === undefined ? [] : [labels];
  if (
    labels !== undefined &&
    (isBatch || /[\\/]$/.test(labels) || (existsSync(labels) && statSync(labels).isDirectory()))
  ) {
    labelFiles = labelPaths(recordings, labels);
    for (const file of labelFiles) makeFolder(dirname(file));
  }

  const taken = new Set<string>();
  for (const path of [csv, report, ...labelFiles]) {
    if (path === undefined) continue;
    // A forgotten file name, as in `--csv *.wav`, makes a recording the output.
    if (await isRecording(path)) throw cannotWrite(path, 'it is a recording, which is never replaced');
    if (taken.has(resolve(path))) throw cannotWrite(path, 'two outputs have that name');
    taken.add(resolve(path));
    checkOutput(path, request);
  }
  return labelFiles;
}
