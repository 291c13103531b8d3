// Breath phases, and the running state of breathing.
import { layout, type Definitions } from '../layout.js';

export const PHASE_KINDS = ['unknown', 'inspiration', 'expiration'] as const;

export const BREATH_RECORD = layout('BreathRecord', { startSample: 'u32', endSample: 'u32', kind: 'u32' });

export const BREATH_STATUS_RECORD = layout('BreathStatusRecord', {
  sample: 'u32',
  /** 0 where there is no rate. */
  rateDeciPerMin: 'u16',
  noBreath: 'u16',
});

export const definitions: Definitions = {
  enums: { PhaseKind: PHASE_KINDS },
  layouts: [BREATH_RECORD, BREATH_STATUS_RECORD],
};
