import { attach, defineStage, MAX_SAMPLES, Rejection, type Component } from '../../core/api.js';
import { resampleBy, resampledLength } from './resample.js';

/** Neither moves the start, nor touches the longest periods. */
const OFFSET_MEASURES = ['pd_*', 't1_s', 't2_s', 't3_s', 'flatness', 'lowpass_hz', 'filter_order'];

const isWhole = (ratio: number) => Math.abs(ratio / Math.round(ratio) - 1) < 1e-6;

export const resample = defineStage({
  name: 'resample',
  version: '1',
  summary: 'Changes the sampling rate, without aliasing or a phase shift.',
  measures: ['lowpass_hz'],
  keeps: OFFSET_MEASURES,
  options: {
    type: 'object',
    properties: { rate_hz: { type: 'number', exclusiveMinimum: 0, default: 200, description: 'The new rate, in Hz.' } },
  },
  create: () => ({ component: (component, { options }) => atStep(component, 1 / options.rate_hz) }),
});

export const decimate = defineStage({
  name: 'decimate',
  version: '1',
  summary: 'Lowers the sampling rate by a whole factor, without aliasing or a phase shift.',
  measures: ['lowpass_hz'],
  keeps: OFFSET_MEASURES,
  options: {
    type: 'object',
    properties: {
      factor: { type: 'integer', minimum: 1, description: 'Keeps one sample in this many.' },
      rate_hz: {
        type: 'number',
        exclusiveMinimum: 0,
        description:
          'In place of factor: the new rate, in Hz. A record whose rate is no multiple of it stays as it is.',
      },
    },
  },
  check: ({ factor, rate_hz }) =>
    (factor === undefined) === (rate_hz === undefined) ? 'give either factor or rate_hz' : undefined,
  create: () => ({
    component(component, { options: { factor = 1, rate_hz } }) {
      const { dt_s } = component;
      if (rate_hz === undefined) return atStep(component, factor * dt_s);
      if (isWhole(1 / rate_hz / dt_s)) return atStep(component, Math.round(1 / rate_hz / dt_s) * dt_s);
      return attach(component, {
        warn: {
          'not-decimated': `not decimated: its rate, ${Number((1 / dt_s).toPrecision(7))} Hz, is no multiple of ${rate_hz} Hz`,
        },
      });
    },
  }),
});

function atStep(component: Component, dt_s: number): Component {
  const { acc, pads, measures } = component;
  const step = dt_s / component.dt_s;
  if (Math.abs(step - 1) < 1e-12) return component;
  const length = resampledLength(acc.length, step);
  if (length < 2 || length > MAX_SAMPLES)
    throw new Rejection(`at a step of ${dt_s} s it would have ${length} samples; the limits are 2 and ${MAX_SAMPLES}`);
  const result = {
    ...component,
    dt_s,
    acc: resampleBy(acc, step),
    pads: pads && { before: Math.floor(pads.before / step), after: Math.floor(pads.after / step) },
  };
  // The anti-alias filter is 6 dB down at 0.9 of Nyquist, and may have narrowed the band on record.
  const { lowpass_hz } = measures;
  return lowpass_hz && step > 1
    ? attach(result, { measures: { lowpass_hz: [Math.min(lowpass_hz.value, 0.45 / dt_s), 'Hz'] } })
    : result;
}
