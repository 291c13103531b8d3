// The typed library: what `import … from 'auscult'` gives.
export { EXIT, UserError } from './errors.js';

export type * from './analysis/types.js';
export { analyzeFile, analyzeSource, type AnalyzeOptions, type Engine } from './analysis/analyze-file.js';
export { formatAnalysis } from './analysis/format.js';
export { rangeRatio } from './analysis/ranges.js';
export { formatLabels } from './batch/labels.js';
export type { CoreRecord } from './core/records.js';

export type * from './audio/types.js';
export { sourceOf } from './audio/blocks.js';
export { openAudio, readAudio, type OpenOptions, type ReadOptions } from './audio/open.js';
export { resample, Resampler } from './audio/resample.js';
export type { SensorMetadata } from './audio/sensor-metadata.js';
export { WavWriter, writeWav, type WavContent } from './audio/wav-writer.js';

export { synthesizePatient, type Patient, type PatientOptions, type PatientTruth } from './synth/patient.js';

export { readCalibration, type Calibration } from './calibration/file.js';

export { Device } from './device/device.js';
export { record, type Recording, type RecordOptions } from './device/recorder.js';
