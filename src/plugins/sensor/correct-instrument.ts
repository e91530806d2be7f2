import { attach, defineStage } from '../../core/api.js';
import { fftSize, filterInFrequency } from '../../signal/index.js';

export const correctInstrument = defineStage({
  name: 'correct-instrument',
  version: '1',
  summary: "Undoes a pendulum sensor's response, from its natural frequency and damping. Low-pass afterwards.",
  options: {
    type: 'object',
    properties: {
      sensor_hz: {
        type: 'number',
        exclusiveMinimum: 0,
        description: "Its natural frequency, in Hz. Unset, the file's.",
      },
      sensor_period_s: {
        type: 'number',
        exclusiveMinimum: 0,
        description: 'Its natural period, in s, in place of sensor_hz.',
      },
      sensor_damping: {
        type: 'number',
        exclusiveMinimum: 0,
        maximum: 2,
        description: "Its damping, as a fraction of critical. Unset, the file's.",
      },
    },
  },
  check: ({ sensor_hz, sensor_period_s }) =>
    sensor_hz && sensor_period_s ? 'give sensor_hz or sensor_period_s, not both' : undefined,
  create: () => ({
    component(component, { options: { sensor_hz, sensor_period_s, sensor_damping }, note }) {
      const { acc, dt_s, instrument, history } = component;
      const skipped = (why: string) =>
        attach(component, { warn: { 'not-corrected': `not corrected for the instrument: ${why}` } });
      const given_hz = sensor_period_s ? 1 / sensor_period_s : sensor_hz;
      if (history === 'processed' && !given_hz) return skipped('a processed record may have been corrected already');
      const natural_hz = given_hz ?? instrument?.natural_frequency_hz ?? 0;
      const damping = sensor_damping ?? instrument?.damping ?? 0;
      // Headers write 0 or a negative number for a value that is not known.
      if (natural_hz <= 0 || damping <= 0)
        return skipped(`its ${natural_hz <= 0 ? 'natural frequency' : 'damping'} is not known`);
      if (damping > 2) return skipped(`its damping is given as ${damping}, which is no fraction of critical`);
      note({ natural_hz, damping });

      // The gain grows as f², so a jump from an end to the zeros beyond it would ring. The line between the ends goes apart.
      const slope = (acc[acc.length - 1] - acc[0]) / (acc.length - 1);
      const ground = filterInFrequency(
        acc.map((sample, i) => sample - acc[0] - slope * i),
        dt_s,
        (hz) => [1 - (hz / natural_hz) ** 2, (2 * damping * hz) / natural_hz],
        fftSize(acc.length + 256),
      );
      const lag = damping / (Math.PI * natural_hz * dt_s);
      return { ...component, acc: ground.map((sample, i) => sample + acc[0] + slope * (i + lag)) };
    },
  }),
});
