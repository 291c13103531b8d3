// The typed library: what `import … from 'auscult'` gives.
export { EXIT, UserError } from './errors.js';

// Findings and depths
export type * from './analysis/types.js';
export { analyzeFile, analyzeSource, type AnalyzeOptions, type Engine } from './analysis/analyze-file.js';
export { formatAnalysis } from './analysis/format.js';
export { rangeRatio } from './analysis/ranges.js';
export { formatLabels } from './batch/labels.js';
export type { CoreRecord } from './core/records.js';

// Audio
export type * from './audio/types.js';
export { sourceOf } from './audio/blocks.js';
export { openAudio, readAudio, type OpenOptions, type ReadOptions } from './audio/open.js';
export { readExcerpt, type ExcerptOptions } from './audio/read-excerpt.js';
export { resample, Resampler } from './audio/resample.js';
export type { SensorMetadata } from './audio/sensor-metadata.js';
export { WavWriter, writeWav, type WavContent } from './audio/wav-writer.js';
export { limitExcerpt, wholeExcerpt, type Excerpt } from './dsp/excerpt.js';

// Fractal measures
export { fractalFigures } from './fractal/figures.js';
export { analyzeFractal, type FractalAnalysis, type FractalOptions } from './fractal/fractal.js';
export { higuchi, ruledKMax, type Higuchi } from './fractal/higuchi.js';
export { hurst, windowedHurst, type Hurst, type WindowedHurst } from './fractal/hurst.js';
export { mfdfa, shuffledMfdfa, type Mfdfa } from './fractal/mfdfa.js';
export { spectralExponent, type SpectralExponent } from './fractal/spectral-exponent.js';

// Spectra
export type { Figure } from './plot/frame.js';
export { compareSpectra, type Comparison } from './spectrum/compare.js';
export { scalogramFigure, spectrumFigure } from './spectrum/figures.js';
export { scalogram, type Scalogram, type ScalogramOptions } from './spectrum/scalogram.js';
export { analyzeSpectrum, type Spectrum, type SpectrumOptions } from './spectrum/spectrum.js';
export { WAVELETS, type Wavelet } from './spectrum/wavelets.js';

// Simulation
export { synthesizePatient, type Patient, type PatientOptions, type PatientTruth } from './synth/patient.js';
export { applySensorMismatch, type SensorMismatch, type SensorSignal } from './synth/sensor.js';
export { synthesizeTracheal, type TrachealOptions } from './synth/tracheal.js';
export { synthesizeVesicular, type VesicularOptions } from './synth/vesicular.js';
export { idealRatio } from './synth/wave.js';
export { WHEEZING_PATIENT } from './synth/wheezing-patient.js';

// Calibrating and locating
export { calibrate, type CalibrateOptions, type CalibrationResult } from './calibration/calibrate.js';
export { synthesizeExcitation } from './calibration/excitation.js';
export { readCalibration, serializeCalibration, type Calibration } from './calibration/file.js';
export { readTake, type Take } from './calibration/measure.js';
export type { Setup } from './calibration/standards.js';
export type * from './locate/types.js';
export { SITES } from './locate/chest.js';
export { locate } from './locate/locate.js';
export { readSites } from './locate/sites-file.js';

// Boards
export { Device, withDevice } from './device/device.js';
export { listPorts, type PortInfo } from './device/ports.js';
export { record, type Recording, type RecordOptions } from './device/recorder.js';
export { startVirtualBoard, type VirtualBoard, type VirtualBoardOptions } from './virtual/board.js';
