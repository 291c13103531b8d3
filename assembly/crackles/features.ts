// What the model is told about a candidate. Every feature is a ratio, so the recording's gain cancels.
// Features come in words of four bytes, one for each band.
import { unbrokenHops } from '../stream';
import { BACKGROUND_OFFSET, bandAt, BANDS, levelOf, ROW_BYTES } from './envelopes';
import { measureWaveform, noiseSlope, peakSlope, turnCount, twoCycleUs } from './waveform';

/** Pairs of blocks, counted from the candidate's. Each pair's mean level is one word. */
const SHAPE_BLOCKS = memory.data<i8>([-7, -5, -3, -2, -1, -1, 0, 0, 1, 1, 2, 3, 5, 8]);
const SHAPE_WORDS = 7;
const TILT_OFFSET = SHAPE_WORDS * BANDS;
const SWELL_OFFSET = TILT_OFFSET + BANDS;
const RECENT_SPIKES_OFFSET = SWELL_OFFSET + BANDS;
const LASTING_SPIKES_OFFSET = RECENT_SPIKES_OFFSET + BANDS;
const WAVEFORM_OFFSET = LASTING_SPIKES_OFFSET + BANDS;
export const FEATURE_COUNT = WAVEFORM_OFFSET + 4;
export const FEATURES = memory.data(FEATURE_COUNT);
const LASTING_LEVELS = memory.data(BANDS);

const RECENT_HOPS: u32 = 4;
const LASTING_HOPS: u32 = 64;
/** Added before levels are subtracted, so that no byte borrows from the next. */
const CENTRE: u32 = 0x80808080;

/** A running mean, which is the plain mean until `hops` have passed. */
function follow(meanQ8: i32, valueQ8: i32, hops: u32): i32 {
  return meanQ8 + (valueQ8 - meanQ8) / <i32>min(unbrokenHops + 1, hops);
}

/** Crackles come in showers, breath after breath, so each band remembers how spiky it has been. */
export function updateContext(): void {
  for (let index = 0; index < BANDS; index++) {
    const band = inline.always(bandAt(index));
    const spikesQ8 = band.spikes << 8;
    band.spikes = 0;
    band.recentSpikesQ8 = follow(band.recentSpikesQ8, spikesQ8, RECENT_HOPS);
    band.lastingSpikesQ8 = follow(band.lastingSpikesQ8, spikesQ8, LASTING_HOPS);
    band.lastingLevelQ8 = follow(band.lastingLevelQ8, band.backgroundQ8, LASTING_HOPS);
    store<u8>(index, levelOf(band.recentSpikesQ8 + 64), FEATURES + RECENT_SPIKES_OFFSET);
    store<u8>(index, levelOf(band.lastingSpikesQ8 + 64), FEATURES + LASTING_SPIKES_OFFSET);
    store<u8>(index, band.lastingLevelQ8 >> 8, LASTING_LEVELS);
  }
}

/** Fills FEATURES. False for a burst whose waveform rules out a crackle. */
export function describeCandidate(row: usize): bool {
  if (!measureWaveform(row)) return false;
  const background = load<u32>(row - ROW_BYTES, BACKGROUND_OFFSET);
  const zero = CENTRE - background;
  for (let word = 0; word < SHAPE_WORDS; word++) {
    const sum =
      load<u32>(load<i8>(2 * word, SHAPE_BLOCKS) * ROW_BYTES + row) +
      load<u32>(load<i8>(2 * word, SHAPE_BLOCKS + 1) * ROW_BYTES + row);
    store<u32>(BANDS * word, ((sum >> 1) & ~CENTRE) + zero, FEATURES);
  }
  store<u32>(FEATURES + TILT_OFFSET, rotl(background, 8) + zero);
  store<u32>(FEATURES + SWELL_OFFSET, load<u32>(LASTING_LEVELS) + zero);
  const peak = levelOf(peakSlope) + 0x80;
  store<u8>(FEATURES + WAVEFORM_OFFSET, levelOf(twoCycleUs));
  store<u8>(FEATURES + WAVEFORM_OFFSET + 1, 4 * turnCount);
  store<u8>(FEATURES + WAVEFORM_OFFSET + 2, peak - levelOf(noiseSlope + 16));
  store<u8>(FEATURES + WAVEFORM_OFFSET + 3, peak - load<u8>(row, 1));
  return true;
}
