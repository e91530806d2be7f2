import { defineStage } from '../../core/api.js';
import { energyIndexer, mean } from '../../signal/index.js';
import { firstArrival, secondsAfter, slice } from '../../toolkit/index.js';

export const cutEvent = defineStage({
  name: 'cut-event',
  version: '1',
  summary: 'Cuts all components to one window: some noise, the shaking and its coda.',
  operation: 'cut',
  options: {
    type: 'object',
    properties: {
      noise_s: {
        type: 'number',
        minimum: 0,
        default: 30,
        description: 'The most kept before the first arrival, in s.',
      },
      signal_s: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 70,
        description: 'The least kept after the first arrival, in s.',
      },
      coda: {
        type: 'number',
        minimum: 0,
        default: 2,
        description: 'The least kept after 95% of the energy, in 5-95% durations.',
      },
    },
  },
  create: () => ({
    recording(recording, { each, optionsFor }) {
      const [reference] = recording.components;
      // In s after the reference's first sample.
      const windows = recording.components.map((component) => {
        const { acc, dt_s } = component;
        const { noise_s, signal_s, coda } = optionsFor(component);
        const indexAt = energyIndexer(acc, mean(acc));
        const timeOf = (index: number) => secondsAfter(reference, component) + index * dt_s;
        const [t05, t95] = [timeOf(indexAt(0.05)), timeOf(indexAt(0.95))];
        const arrival = timeOf(firstArrival(component, indexAt(0.05)) ?? 0);
        return { from: arrival - noise_s, to: Math.max(arrival + signal_s, t95 + coda * (t95 - t05)) };
      });
      const from = Math.min(...windows.map((window) => window.from));
      const to = Math.max(...windows.map((window) => window.to));
      return each(recording, (component, { note }) => {
        const indexOf = (time_s: number) => Math.round((time_s - secondsAfter(reference, component)) / component.dt_s);
        const [first, last] = [Math.max(0, indexOf(from)), Math.min(component.acc.length - 1, indexOf(to))];
        note({ first_sample: first, last_sample: last });
        return slice(component, first, last);
      });
    },
  }),
});
