import { attach, defineStage } from '../../core/api.js';
import { isLate, sparingWidth, startsWithinTaper, tapered, taperWidth } from '../../toolkit/index.js';

export const taper = defineStage({
  name: 'taper',
  version: '1',
  summary: 'Brings the ends to zero with a half cosine.',
  consults: ({ spare_shaking }) => (spare_shaking ? ['trigger'] : []),
  labels: { lead_in: ['enough', 'short'] },
  options: {
    type: 'object',
    properties: {
      fraction: {
        type: 'number',
        minimum: 0,
        maximum: 0.5,
        default: 0.05,
        description: 'The fraction of the record tapered at each end.',
      },
      ends: { enum: ['both', 'start', 'end'], default: 'both', description: 'The ends to taper.' },
      spare_shaking: {
        type: 'boolean',
        default: false,
        description:
          'Leaves the start of a late-triggered record alone, and shortens a taper that would cut into the shaking. The label lead_in is then short.',
      },
    },
  },
  create: () => ({
    recording(recording, { each, optionsFor }) {
      const abrupt = recording.components.some((one) => startsWithinTaper(one, optionsFor(one).fraction));
      return each(recording, (component, { options: { fraction, ends, spare_shaking }, note }) => {
        const late = isLate(recording, component);
        const width = taperWidth(component, fraction);
        const start = spare_shaking && late ? 0 : spare_shaking && abrupt ? sparingWidth(component, fraction) : width;
        const [head, tail] = [ends === 'end' ? 0 : start, ends === 'start' ? 0 : width];
        note({ taper_samples: [head, tail] });
        return attach(tapered(component, head, tail), { labels: { lead_in: late || abrupt ? 'short' : 'enough' } });
      });
    },
  }),
});
