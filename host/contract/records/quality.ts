// Signal quality over a stretch of the stream.
import { layout, type Definitions } from '../layout.js';

export const QUALITY_FAULTS = ['no-contact', 'clipping', 'too-noisy', 'hum'] as const;

export const QUALITY_RECORD = layout('QualityRecord', {
  startSample: 'u32',
  endSample: 'u32',
  /** Bit n: fault n holds. */
  faults: 'u32',
});

export const definitions: Definitions = {
  enums: { QualityFault: QUALITY_FAULTS },
  layouts: [QUALITY_RECORD],
};
