import { join } from 'node:path';
import { folder } from '../../support/files.js';
import { esmText, shaking } from '../../support/synthetic.js';

export interface Synthetic {
  code: string;
  km: number;
  /** Of all channels, or of E, N and Z. */
  gain?: number | number[];
  fields?: Record<string, string | number>;
}

const KM_PER_DEG = 111.195;

/** Synthetic ESM files along the equator, whose amplitudes fall as R^-1.3, times each one's gain. */
export function network(sensors: Synthetic[], event = 'TEST') {
  const files = sensors.flatMap(({ code, km, gain = 1, fields = {} }, n) =>
    ['E', 'N', 'Z'].map((axis, i) => {
      const factor = ([gain].flat()[i] ?? gain) * (Math.hypot(km, 10) / 10) ** -1.3;
      const samples = Array.from(shaking(i + 1, 1500, 0.02), (x) => (factor * x).toPrecision(6));
      const header = {
        ...{
          EVENT_ID: event,
          EVENT_LATITUDE_DEGREE: 0,
          EVENT_LONGITUDE_DEGREE: 10,
          EVENT_DEPTH_KM: 8,
          MAGNITUDE_W: 5.5,
        },
        ...{ STATION_CODE: code, STATION_LATITUDE_DEGREE: 0, STATION_LONGITUDE_DEGREE: 10 + km / KM_PER_DEG },
        ...{ SAMPLING_INTERVAL_S: 0.02, ...fields, STREAM: (fields.STREAM ?? 'HN') + axis },
      };
      return [`${event}.${n}.${axis}.asc`, esmText(samples, header)];
    }),
  );
  return Object.fromEntries(files);
}

export const SOUND: Synthetic[] = [5, 12, 20, 35, 60, 90].map((km, n) => ({
  code: `S${n}`,
  km,
  gain: [1, 1.6, 0.7][n % 3],
}));

export const pipelineFile = (pipeline: object) => join(folder({ 'p.yaml': JSON.stringify(pipeline) }), 'p.yaml');
