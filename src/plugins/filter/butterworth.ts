import { defineStage } from '../../core/api.js';
import {
  applyBiquads,
  butterworth as sectionsFor,
  filterInFrequency,
  type Biquad,
  type Complex,
} from '../../signal/index.js';
import { padFor } from '../../toolkit/index.js';
import { accounted, ACCOUNT_OPTIONS } from './account.js';
import { bandFor, CORNER, crossing, FILTER_TRAITS, withBand, type Band } from './corners.js';
import { bandpass, butterworthPrototype, prototypeGain, times } from './prototype.js';
import { filterWithRoom, PADS_OPTION } from './room.js';

interface Design extends Band {
  readonly order: number;
  readonly band: 'cascade' | 'joint';
}

export const butterworth = defineStage({
  name: 'butterworth',
  summary: 'A Butterworth high-pass, low-pass or band-pass. With no corner, it changes nothing.',
  ...FILTER_TRAITS,
  labels: { corners: ['given'], highpass_by: ['given'], lowpass_by: ['given'], filter: ['butterworth'] },
  // A low-pass leaves the permanent displacement. Kept pads move the start, from which the break points count.
  keeps: ({ highpass, pads }) =>
    highpass === undefined
      ? ['pd_*', 'flatness', 'lowpass_hz', 'filter_order', ...(pads === 'keep' ? [] : ['t1_s', 't2_s', 't3_s'])]
      : [],
  options: {
    type: 'object',
    properties: {
      highpass: { ...CORNER, description: 'The lower corner, in Hz, or that of pick-corners.' },
      lowpass: { ...CORNER, description: 'The upper corner, in Hz, or that of pick-corners.' },
      order: {
        type: 'integer',
        minimum: 1,
        maximum: 20,
        default: 4,
        description: 'Poles at each corner, in each pass.',
      },
      phase: {
        enum: ['acausal', 'causal'],
        default: 'acausal',
        description: 'acausal runs forward and backward: no phase shift, and a gain of 0.5 at a corner.',
      },
      domain: {
        enum: ['time', 'frequency'],
        default: 'time',
        description:
          'time is the pre-warped bilinear filter; frequency multiplies the spectrum by the analogue response.',
      },
      band: {
        enum: ['cascade', 'joint'],
        default: 'cascade',
        description:
          'With both corners: a high-pass and then a low-pass, or one band-pass, as in ESM, SciPy and ObsPy.',
      },
      pads: PADS_OPTION,
      ...ACCOUNT_OPTIONS,
    },
  },
  check: crossing,
  create: () => ({
    component(component, { options, note }) {
      const { order, phase, domain, band, pads } = options;
      const { dt_s } = component;
      const design = { ...bandFor(component, options), order, band };
      const lowest_hz = design.highpass ?? design.lowpass;
      if (lowest_hz === undefined) return component;
      const acausal = phase === 'acausal';
      const pad = padFor(order, lowest_hz, dt_s);
      // A causal response lies wholly after the record, where an FFT would wrap it round.
      const result = filterWithRoom(
        component,
        acausal ? [pad, pad] : [0, domain === 'time' ? pad : 2 * pad],
        pads,
        (samples) =>
          domain === 'time'
            ? applyBiquads(samples, digital(design, dt_s), acausal)
            : filterInFrequency(samples, dt_s, analogue(design, acausal)),
      );
      note({ highpass_hz: design.highpass, lowpass_hz: design.lowpass });
      return withBand(accounted(result, component, design, options), design, order, 'butterworth');
    },
  }),
});

function digital({ highpass, lowpass, order, band }: Design, dt_s: number): Biquad[] {
  if (highpass && lowpass && band === 'joint') return bandpass(butterworthPrototype(order), highpass, lowpass, dt_s);
  return [
    ...(highpass ? sectionsFor('highpass', order, highpass, dt_s) : []),
    ...(lowpass ? sectionsFor('lowpass', order, lowpass, dt_s) : []),
  ];
}

function analogue({ highpass, lowpass, order, band }: Design, acausal: boolean): (hz: number) => Complex {
  const prototype = butterworthPrototype(order);
  return (hz) => {
    if (highpass && hz === 0) return [0, 0];
    // Where this frequency falls on the prototype's axis, for each of two filters.
    const [first, second] =
      highpass && lowpass && band === 'joint'
        ? [(hz * hz - highpass * lowpass) / (hz * (lowpass - highpass)), 0]
        : [highpass ? -highpass / hz : 0, lowpass ? hz / lowpass : 0];
    return acausal
      ? [1 / (1 + first ** (2 * order)) / (1 + second ** (2 * order)), 0]
      : times(prototypeGain(prototype, first), prototypeGain(prototype, second));
  };
}
