import { attach, defineStage, isVertical, type Attachment, type Component } from '../../core/api.js';
import { azimuthOf, RADIANS } from '../../signal/index.js';
import { rotatablePair, withMotion, type Moving } from '../../toolkit/index.js';
import { bakerPulse, shahiBakerPulse, type Pulse } from './pulse-detection.js';

const CLASSES = ['pulse', 'non-pulse'];
/** A pulse is broad in frequency, so a corner above this fraction of its own already takes part of it. */
const NEAR_CORNER = 0.5;

export const pulses = defineStage({
  name: 'pulses',
  version: '1',
  summary: 'Velocity pulses: of each horizontal by Baker (2007), and in any direction by Shahi and Baker (2014).',
  measures: ['pulse_*', 'baker_*'],
  describes: true,
  labels: { baker_class: CLASSES, pulse_class: CLASSES },
  create: () => ({
    recording(recording, { note }) {
      const { pair } = rotatablePair(recording, withMotion);
      const found = pair && shahiBakerPulse(pair[0].vel, pair[1].vel, pair[0].dt_s);
      note(found ? { ...found } : { left_out: 'Shahi and Baker need two perpendicular horizontals that move' });
      if (!found) return recording;
      return attach(attach(recording, findingsOf('pulse', found, pair)), {
        measures: {
          pulse_azimuth_deg: [found.isPulse ? azimuthBetween(pair, found.angle_rad) : undefined, 'deg'],
          pulse_pgv_cm_s: [found.isPulse ? found.pgv_cm_s : undefined, 'cm/s'],
        },
      });
    },
    component(component, { note }) {
      const found = !isVertical(component) && bakerPulse(withMotion(component).vel, component.dt_s);
      if (!found) return component;
      note({ ...found });
      return attach(component, findingsOf('baker', found, [component]));
    },
  }),
});

/** Any record has a largest wavelet, but only a pulse has a period. */
function findingsOf(prefix: string, { isPulse, indicator, period_s }: Pulse, from: readonly Component[]): Attachment {
  const highpass_hz = Math.max(...from.map(({ measures }) => measures.highpass_hz?.value ?? 0));
  const isCut = isPulse && period_s * highpass_hz > NEAR_CORNER;
  return {
    warn: {
      'pulse-filtered':
        isCut && `the high-pass filter at ${highpass_hz} Hz may have shortened the pulse; try a lower corner`,
    },
    labels: { [`${prefix}_class`]: isPulse ? 'pulse' : 'non-pulse' },
    measures: { [`${prefix}_indicator`]: [indicator, ''], [`${prefix}_tp_s`]: [isPulse ? period_s : undefined, 's'] },
  };
}

function azimuthBetween(pair: readonly [Moving, Moving], angle_rad: number): number {
  const [a, b] = pair.map(({ azimuth_deg = NaN }) => azimuth_deg * RADIANS);
  const part = (of: (angle: number) => number) => Math.cos(angle_rad) * of(a) + Math.sin(angle_rad) * of(b);
  return azimuthOf(part(Math.sin), part(Math.cos));
}
