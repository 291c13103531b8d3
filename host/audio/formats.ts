// Tells audio formats apart by their first bytes, and loads only the reader that is needed.
import { UserError } from '../errors.js';
import { readPieces } from '../files/input.js';
import type { AudioSource } from './types.js';
import { openWav } from './wav/reader.js';

export async function openByContent(path: string, size: number): Promise<AudioSource> {
  for await (const head of readPieces(path, 12, 0, 12)) {
    if (/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(head.toString('latin1'))) return openWav(path, size);
  }
  throw new UserError('it is not a WAV file');
}
