import { attach, defineStage, type Component } from '../../core/api.js';
import { USABLE_PERIOD } from './usable-band.js';

export const usablePeriods = defineStage({
  name: 'usable-periods',
  version: '1',
  summary: "Gives the periods between which a component's spectra can be trusted, from its filters and its noise.",
  consults: ['highpass_hz', 'lowpass_hz'],
  measures: ['usable_min_period_s', 'usable_max_period_s'],
  create: () => ({
    component(component) {
      const { acc, dt_s, measures, history } = component;
      const highpass_hz = Math.max(measures.highpass_hz?.value ?? 0, inHeader(component, 'LOW_CUT') ?? 0);
      const lowpass_hz = Math.min(measures.lowpass_hz?.value ?? Infinity, inHeader(component, 'HIGH_CUT') ?? Infinity);
      // A corner that was given by hand may let noise in.
      const isGiven = component.labels.corners === 'given';
      const [low_hz, high_hz] = isGiven ? [measures.usable_low_hz?.value, measures.usable_high_hz?.value] : [];
      const shortest_s = Math.max(2 * dt_s, 1 / (USABLE_PERIOD * lowpass_hz), 1 / (high_hz ?? Infinity));
      const longest_s = Math.min(acc.length * dt_s, USABLE_PERIOD / highpass_hz, 1 / (low_hz ?? 0));
      const isUnknown = history === 'processed' && highpass_hz === 0;
      return attach(component, {
        measures: {
          usable_min_period_s: [tidy(shortest_s), 's'],
          usable_max_period_s: [isUnknown ? undefined : tidy(longest_s), 's'],
        },
      });
    },
  }),
});

/** The corners of a record that came processed, as ESM's headers state them. */
const inHeader = ({ header, history }: Component, corner: string) =>
  (history === 'processed' && Number(header[`${corner}_FREQUENCY_HZ`])) || undefined;

const tidy = (period_s: number) => Number(period_s.toPrecision(12));
