import { defineStage } from '../../core/api.js';
import { applyBiquads, type Biquad } from '../../signal/index.js';
import { accounted, ACCOUNT_OPTIONS } from './account.js';
import { bandFor, CORNER, crossing, FILTER_TRAITS, withBand, type Band } from './corners.js';
import { ellipticPrototype } from './elliptic-prototype.js';
import { bandpass } from './prototype.js';
import { filterWithRoom, PADS_OPTION } from './room.js';

/** The pads last until the slowest pole has decayed by this factor. */
const DECAY = 1e-3;

export const elliptic = defineStage({
  name: 'elliptic',
  summary: 'An elliptic band-pass. Its stop band leaks, even at 0 Hz, so remove a baseline first.',
  ...FILTER_TRAITS,
  labels: { corners: ['given'], highpass_by: ['given'], lowpass_by: ['given'], filter: ['elliptic'] },
  options: {
    type: 'object',
    properties: {
      highpass: {
        ...CORNER,
        default: 0.25,
        description: 'The lower edge of the pass band, in Hz, or the corner of pick-corners.',
      },
      lowpass: {
        ...CORNER,
        default: 25,
        description: 'The upper edge of the pass band, in Hz, or the corner of pick-corners.',
      },
      order: {
        type: 'integer',
        minimum: 1,
        maximum: 10,
        default: 4,
        description: 'Poles at each edge, in each pass: 4 makes an eight-pole band-pass.',
      },
      ripple_db: {
        type: 'number',
        minimum: 0.001,
        maximum: 3,
        default: 0.1,
        description: 'Ripple of the pass band, in dB for each pass.',
      },
      stop_db: {
        type: 'number',
        minimum: 20,
        maximum: 150,
        default: 40,
        description: 'Least loss in the stop band, in dB for each pass.',
      },
      phase: {
        enum: ['acausal', 'causal'],
        default: 'acausal',
        description: 'acausal runs forward and backward, and shifts no phase.',
      },
      pads: PADS_OPTION,
      ...ACCOUNT_OPTIONS,
    },
  },
  check: crossing,
  create: () => ({
    component(component, { options, note }) {
      const { order, ripple_db, stop_db, phase, pads } = options;
      const band = bandFor(component, options) as Required<Band>;
      const sections = bandpass(
        ellipticPrototype(order, ripple_db, stop_db),
        band.highpass,
        band.lowpass,
        component.dt_s,
      );
      const pad = Math.ceil(Math.log(DECAY) / Math.log(Math.max(...sections.map(poleRadius))));
      const acausal = phase === 'acausal';
      const result = filterWithRoom(component, [acausal ? pad : 0, pad], pads, (samples) =>
        applyBiquads(samples, sections, acausal),
      );
      note({ highpass_hz: band.highpass, lowpass_hz: band.lowpass });
      return withBand(accounted(result, component, band, options), band, order, 'elliptic');
    },
  }),
});

function poleRadius([, , , a1, a2]: Biquad): number {
  const discriminant = a1 * a1 - 4 * a2;
  return discriminant < 0 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(discriminant)) / 2;
}
