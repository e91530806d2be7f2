import { attach, defineStage, type Component } from '../../core/api.js';
import { applyBiquads, peak, removeLine } from '../../signal/index.js';
import {
  finished,
  isLate,
  padded,
  padFor,
  sparingWidth,
  startsWithinTaper,
  tapered,
  taperWidth,
  unpadded,
} from '../../toolkit/index.js';
import { accounted, ACCOUNT_OPTIONS } from './account.js';
import { bandFor, CORNER, crossing, FILTER_TRAITS, withBand, type Band } from './corners.js';
import { bandpass, butterworthPrototype } from './prototype.js';

const ESM_TAPER = 0.05;
const MAX_PGD_CHANGE = 0.1;

export const itacaBandpass = defineStage({
  name: 'itaca-bandpass',
  summary: "ESM's processing (Paolucci et al. 2011): detrend, taper, pad, acausal band-pass and compatible finish.",
  ...FILTER_TRAITS,
  consults: ['trigger'],
  operation: 'bandpass',
  labels: { corners: ['given'], highpass_by: ['given'], lowpass_by: ['given'], filter: ['butterworth'] },
  options: {
    type: 'object',
    properties: {
      highpass: { ...CORNER, default: 'picked', description: 'The lower corner, in Hz, or that of pick-corners.' },
      lowpass: { ...CORNER, default: 'picked', description: 'The upper corner, in Hz, or that of pick-corners.' },
      order: {
        type: 'integer',
        minimum: 1,
        maximum: 10,
        default: 2,
        description: 'Poles at each corner, in each pass.',
      },
      taper: {
        type: 'number',
        minimum: 0,
        maximum: 0.5,
        description:
          'The fraction of the window tapered at each end. Unset, it is 0.05; but where no window was given and that would cut into the shaking, the first taper is shortened and the pads are kept.',
      },
      pads: {
        enum: ['never', 'always', 'auto'],
        default: 'never',
        description:
          'When to keep the pads of a normally triggered record. auto: if stripping them changes PGD by over 10%. A late-triggered record always keeps them.',
      },
      ...ACCOUNT_OPTIONS,
    },
  },
  check: crossing,
  create: () => ({
    recording(recording, { each }) {
      // Decided for all components together, so that they keep one length.
      const abrupt = recording.components.some(
        (one) => one.labels.window !== 'given' && startsWithinTaper(one, ESM_TAPER),
      );
      return each(recording, (component, { options, note }) => {
        const { order, pads, taper = ESM_TAPER } = options;
        const band = bandFor(component, options) as Required<Band>;
        const late = isLate(recording, component);
        const spared = !late && abrupt && options.taper === undefined;
        const tail = taperWidth(component, taper);
        const head = late ? 0 : spared ? sparingWidth(component, taper) : tail;
        const pad = padFor(order, band.highpass, component.dt_s);
        const ready = padded(tapered({ ...component, acc: removeLine(component.acc) }, head, tail), pad, pad);
        const sections = bandpass(butterworthPrototype(order), band.highpass, band.lowpass, component.dt_s);
        const filtered = { ...ready, acc: applyBiquads(ready.acc, sections, true) };

        // Without a full taper, only the pads can bring the start to rest.
        const result = finish(filtered, taper, late || spared || tail < 2 ? 'always' : pads);
        note({
          highpass_hz: band.highpass,
          lowpass_hz: band.lowpass,
          taper_samples: [head, tail],
          pad_samples: pad,
          pads_kept: result.pads !== undefined,
        });
        const manual = component.manual || options.highpass !== 'picked' || options.lowpass !== 'picked';
        const warn = {
          'short-taper': spared && 'the shaking starts within the taper, so the taper was shortened and the pads kept',
        };
        return attach(
          withBand(accounted({ ...result, manual }, component, band, options), band, order, 'butterworth'),
          {
            warn,
          },
        );
      });
    },
  }),
});

function finish(filtered: Component, taper: number, pads: 'never' | 'always' | 'auto'): Component {
  if (pads === 'never') return finished(unpadded(filtered), taper);
  const kept = finished(filtered, Math.max(taper, ESM_TAPER));
  if (pads === 'always') return kept;
  const stripped = finished(unpadded(filtered), taper);
  return Math.abs(peak(stripped.dis!) / peak(kept.dis!) - 1) > MAX_PGD_CHANGE ? kept : stripped;
}
