import {
  attach,
  defineStage,
  parseUnit,
  Rejection,
  type Attachment,
  type Component,
  type Response,
} from '../../core/api.js';
import { hasRoots, isFlatTo, isOrigin, restate } from '../../toolkit/index.js';
import { analogTransfer, deconvolve, differentiate } from './deconvolve.js';
import { wholeTransfer } from './whole-response.js';

const NO_OFFSET = 'does not record down to 0 Hz, so this trace holds no permanent displacement';

export const removeResponse = defineStage({
  name: 'remove-response',
  version: '1',
  summary: "Turns counts, and a seismometer's velocity, into acceleration. It leaves acceleration as it is.",
  operation: 'remove-response',
  raw: true,
  labels: { sensor: ['accelerometer', 'seismometer'] },
  doubts: { 'response-doubt': 'doubtful', 'response-not-flat': 'doubtful', 'sensitivity-only': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      method: {
        type: 'string',
        enum: ['auto', 'sensitivity', 'poles-zeros', 'full'],
        default: 'auto',
        description:
          "auto divides an accelerometer by its sensitivity, and removes a seismometer's poles and zeros. full removes every stage, digital filters included.",
      },
      water_level_db: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 60,
        description: 'With poles-zeros or full, the most that a frequency is amplified over the pass band, in dB.',
      },
      taper_s: {
        type: 'number',
        minimum: 0,
        default: 2,
        description: 'With poles-zeros or full, the cosine taper at each end, in s; at most 5% of the record.',
      },
      prefilter_hz: {
        type: 'array',
        items: { type: 'number', minimum: 0 },
        minItems: 4,
        maxItems: 4,
        description: 'With poles-zeros or full, the four corners of a cosine band-pass, in Hz. It removes the offset.',
      },
    },
  },
  check({ method, prefilter_hz: corners }) {
    if (corners?.some((hz, i) => i > 0 && hz <= corners[i - 1]))
      return `prefilter_hz (${corners.join(', ')}) must rise from one corner to the next`;
    return corners && method !== 'poles-zeros' && method !== 'full'
      ? 'prefilter_hz needs method: poles-zeros or full'
      : undefined;
  },
  create: () => ({
    component(component, { options, note }) {
      const { acc, dt_s, uncalibrated, response: stated } = component;
      // What cannot be converted keeps its mark, and the engine rejects it with the cause before the next stage.
      if (!uncalibrated || (uncalibrated === 'counts' && !stated)) return component;
      const isUnfit = () => !acc.every(Number.isFinite) || acc.every((sample) => sample === acc[0]);
      if (uncalibrated === 'cm/s' || !stated) {
        if (isUnfit()) return component;
        note({ method: 'derivative' });
        return calibrated(component, differentiate(acc, dt_s), 'seismometer');
      }

      const { response, factor, isAccelerometer } = interpret(stated, component.channel);
      const byRoots =
        options.method === 'auto' ? !isAccelerometer && hasRoots(stated) : options.method !== 'sensitivity';
      if (options.method === 'poles-zeros' && !hasRoots(stated))
        throw new Rejection('its response has no poles or zeros; add full metadata, or use method: sensitivity');
      if ((byRoots || !isAccelerometer) && isUnfit()) return component;
      const top_hz = options.prefilter_hz?.[3] ?? 0;
      if (top_hz > 0.5 / dt_s)
        throw new Rejection(`prefilter_hz ends at ${top_hz} Hz, above Nyquist (${0.5 / dt_s} Hz)`);

      const sensor = isAccelerometer ? 'accelerometer' : 'seismometer';
      if (options.method === 'full') {
        const { transfer, facts, doubt } = wholeTransfer(stated, isAccelerometer, dt_s);
        note({ method: 'full', ...facts });
        const warn = { 'response-doubt': doubt, ...cautions(response, isAccelerometer, true) };
        return calibrated(component, deconvolve(acc, dt_s, transfer, options), sensor, warn);
      }

      const { sensitivity, input_unit, frequency_hz } = response;
      note({
        method: byRoots ? 'poles-zeros' : 'sensitivity',
        sensitivity,
        input_unit,
        frequency_hz,
        stated_unit: response === stated ? undefined : stated.input_unit,
        poles_rad_s: byRoots ? response.poles_rad_s?.map((root) => [...root]) : undefined,
        zeros_rad_s: byRoots ? response.zeros_rad_s?.map((root) => [...root]) : undefined,
      });
      const scale = factor / sensitivity;
      const motion = byRoots
        ? deconvolve(acc, dt_s, analogTransfer(response), options)
        : acc.map((count) => count * scale);
      return calibrated(component, byRoots || isAccelerometer ? motion : differentiate(motion, dt_s), sensor, {
        'response-doubt': stated.doubt,
        ...cautions(response, isAccelerometer, byRoots),
      });
    },
  }),
});

/** The response to the motion that the sensor follows: networks also state an accelerometer's for displacement. */
function interpret(stated: Response, channel: string) {
  const unit = parseUnit(stated.input_unit);
  if (!unit) throw new Rejection(`its response is to "${stated.input_unit}", which is not a unit of ground motion`);
  const isAccelerometer = unit.quantity === 'acceleration' || isFlatTo(stated, 'acceleration');
  if (!isAccelerometer && /^[A-Z]N[A-Z0-9]$/.test(channel))
    throw new Rejection(
      `its code says accelerometer, but its response is to ${stated.stated_unit ?? stated.input_unit} and is not flat to acceleration; ${stated.doubt ? `${stated.doubt}; ` : ''}correct the input unit in the metadata`,
    );
  const quantity = isAccelerometer ? 'acceleration' : 'velocity';
  if (unit.quantity === quantity) return { response: stated, factor: unit.factor, isAccelerometer };
  if (!hasRoots(stated))
    throw new Rejection(`its sensitivity is to ${stated.input_unit}, with no poles or zeros to say what sensor it is`);
  return { response: restate(stated, quantity), factor: 100, isAccelerometer };
}

function cautions(response: Response, isAccelerometer: boolean, byRoots: boolean): Attachment['warn'] {
  return {
    'no-static-response': isAccelerometer && response.zeros_rad_s?.some(isOrigin) && `its accelerometer ${NO_OFFSET}`,
    'sensitivity-only':
      !byRoots &&
      !isAccelerometer &&
      "only the seismometer's sensitivity was removed, so the trace is right only within its pass band",
    'response-not-flat':
      !byRoots &&
      isAccelerometer &&
      !isFlatTo(response, 'acceleration') &&
      'its response is not flat from 0.3 to 3 Hz; consider method: poles-zeros',
  };
}

function calibrated(
  component: Component,
  acc: Float64Array,
  sensor: 'accelerometer' | 'seismometer',
  warn?: Attachment['warn'],
): Component {
  return attach(
    { ...component, acc, uncalibrated: undefined, response: undefined },
    { labels: { sensor }, warn: { ...warn, seismometer: sensor === 'seismometer' && `a seismometer ${NO_OFFSET}` } },
  );
}
