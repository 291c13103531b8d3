// What the core must know of the sensor that made a recording.
import type { SensorMetadata } from '../audio/sensor-metadata.js';
import type { Calibration } from '../calibration/schema.js';
import type { CoreSettings } from '../core/config.js';

export interface SensorSettings {
  settings: Pick<CoreSettings, 'skewNs' | 'correction'>;
  warnings: string[];
}

async function storedCalibration({ calibration }: SensorMetadata): Promise<Calibration> {
  const [{ checkJson }, { calibrationSchema }] = await Promise.all([
    import('../files/json.js'),
    import('../calibration/schema.js'),
  ]);
  return checkJson(calibration, calibrationSchema, { name: 'the calibration stored in the recording' });
}

/** `calibration` overrides the one in the recording. Its modules load only when there is one. */
export async function sensorSettings(
  metadata: SensorMetadata | null,
  calibration?: Calibration,
): Promise<SensorSettings> {
  if (metadata?.calibration) calibration ??= await storedCalibration(metadata);
  if (!calibration) return { settings: { skewNs: metadata?.skewNs }, warnings: [] };
  const [{ encodeCorrection }, { otherBoardWarning }] = await Promise.all([
    import('../calibration/correction.js'),
    import('../calibration/file.js'),
  ]);
  const warning = otherBoardWarning(calibration, metadata?.serial);
  return {
    settings: { skewNs: metadata?.skewNs ?? calibration.skewNs, correction: encodeCorrection(calibration) },
    warnings: warning ? [warning] : [],
  };
}
