import { attach, defineStage, isVertical, type Attachment, type Component, type Recording } from '../../core/api.js';
import { peak } from '../../signal/index.js';
import { firstArrival, isLate } from '../../toolkit/index.js';
import { DOUBTED, NOT_PICKED } from './corners.js';
import {
  bandAboveNoise,
  bandByMagnitude,
  highestHz,
  signalAndNoise,
  spectralMinimumHz,
  type Range,
} from './usable-band.js';

/** Sharing a band may move a component's corner by this factor at most. */
const MAX_COMPROMISE = 2;
/** Response spectra hold up to this fraction of the high-pass corner's period, as in PEER's database. */
const USABLE_PERIOD = 0.8;
/** Of the Fourier spectrum's peak. */
const STRONG = 0.25;

interface Settings {
  readonly method: 'auto' | 'snr' | 'minimum' | 'magnitude';
  readonly snr: number;
  readonly min_noise_s: number;
  readonly min_highpass?: number;
  readonly max_lowpass: number;
}

interface Finding extends Attachment {
  readonly by: 'snr' | 'minimum' | 'magnitude' | 'limits' | 'none';
  readonly band?: Range;
}

export const pickCorners = defineStage({
  name: 'pick-corners',
  version: '1',
  summary: 'Picks filter corners from the signal-to-noise ratio, the spectral minimum or the magnitude.',
  consults: ['trigger'],
  measures: ['picked_*', 'usable_*_hz'],
  spectra: ['fas', 'noise_fas'],
  labels: { corners: ['snr', 'minimum', 'magnitude', 'limits', 'none'] },
  options: {
    type: 'object',
    properties: {
      method: {
        enum: ['auto', 'snr', 'minimum', 'magnitude'],
        default: 'auto',
        description:
          'auto: snr; without a noise window, the minimum of the PSV; failing that, the magnitude; and last, the limits.',
      },
      snr: { type: 'number', minimum: 1, default: 3, description: 'The least signal-to-noise ratio within the band.' },
      min_noise_s: { type: 'number', minimum: 1, default: 5, description: 'The shortest noise window, in s.' },
      min_highpass: {
        type: 'number',
        minimum: 0,
        description:
          'The lowest corner picked, in Hz. Unset, it is 0.1 Hz up to magnitude 6.5, and falls tenfold in two units above.',
      },
      max_lowpass: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 40,
        description: 'The highest corner picked, in Hz.',
      },
      common: {
        type: 'boolean',
        default: true,
        description:
          'Use one band for all components, or else for the horizontals, if that moves no corner by more than a factor of 2.',
      },
    },
  },
  check: ({ min_highpass = 0, max_lowpass }) =>
    min_highpass < max_lowpass
      ? undefined
      : `min_highpass (${min_highpass} Hz) must be below max_lowpass (${max_lowpass} Hz)`,
  create: () => ({
    recording(recording, { each, optionsFor }) {
      const own = new Map<string, Range>();
      const examined = each(recording, (component, { options, note }) => {
        const { by, band, ...found } = withinLimits(find(component, recording, options), component, recording, options);
        if (band) own.set(component.channel, band);
        note({ by, own_band_hz: band && [...band] });
        return attach(component, { ...found, labels: { corners: by } });
      });
      const sharing = examined.components.filter((one) => own.has(one.channel) && optionsFor(one).common);
      for (const group of [sharing, sharing.filter((one) => !isVertical(one))]) {
        const common = commonBand(group.map(({ channel }) => own.get(channel)!));
        if (!common) continue;
        for (const { channel } of group) own.set(channel, common);
        break;
      }
      return each(examined, (component, { note }) => {
        const [highpass, lowpass] = own.get(component.channel) ?? [];
        note({ highpass_hz: highpass, lowpass_hz: lowpass });
        return attach(component, {
          measures: {
            picked_highpass_hz: [highpass, 'Hz'],
            picked_lowpass_hz: [lowpass, 'Hz'],
            picked_max_period_s: [highpass && USABLE_PERIOD / highpass, 's'],
          },
        });
      });
    },
  }),
});

/** Finding nothing is only a warning here: the filter may have been given its corners. */
const nothing = (why: string): Finding => ({ by: 'none', warn: { 'no-corners': NOT_PICKED + why } });

function find(component: Component, recording: Recording, { method, snr, min_noise_s }: Settings): Finding {
  const magnitude = recording.event?.magnitude;
  const byMagnitude = magnitude === undefined ? undefined : bandByMagnitude(magnitude);
  if (method === 'magnitude')
    return byMagnitude ? { by: 'magnitude', band: byMagnitude } : nothing('the magnitude is not known');

  const arrival = method === 'minimum' || isLate(recording, component) ? undefined : firstArrival(component);
  if (arrival !== undefined && arrival * component.dt_s >= min_noise_s) {
    const spectra = signalAndNoise(component, arrival);
    const band = bandAboveNoise(spectra.fas, spectra.noise_fas, snr);
    if (!band) return { ...nothing(`the signal-to-noise ratio does not reach ${snr} over an octave`), spectra };
    return { by: 'snr', band, spectra, measures: { usable_low_hz: [band[0], 'Hz'], usable_high_hz: [band[1], 'Hz'] } };
  }

  const lack = `there is no noise window of ${min_noise_s} s before the first arrival`;
  if (method === 'snr') return nothing(lack);
  const low_hz = spectralMinimumHz(component);
  if (low_hz !== undefined) {
    const warn = {
      'corners-by-minimum': method === 'auto' && `${DOUBTED}${lack}, so they come from the spectral minimum`,
    };
    return {
      by: 'minimum',
      band: [low_hz, byMagnitude?.[1] ?? Infinity],
      measures: { usable_low_hz: [low_hz, 'Hz'] },
      warn,
    };
  }
  if (method === 'auto' && byMagnitude)
    return {
      by: 'magnitude',
      band: byMagnitude,
      warn: { 'corners-by-magnitude': `${DOUBTED}${lack}, so they come from the magnitude` },
    };
  const why = method === 'auto' ? `${lack}, the magnitude is not known and the` : 'the';
  const warn = { 'corners-by-limits': `${DOUBTED}${why} PSV has no minimum, so they are the widest allowed` };
  return { by: 'limits', band: [0, Infinity], warn };
}

/**
 * Tilt and baseline shifts come with the shaking, so the noise before it does not show them, and a floor is needed.
 * It falls with magnitude as a source's corner frequency does (Brune 1970).
 */
function withinLimits(found: Finding, { dt_s }: Component, { event }: Recording, settings: Settings): Finding {
  if (!found.band) return found;
  const { min_highpass = 0.1 * 10 ** (-Math.max(0, (event?.magnitude ?? 0) - 6.5) / 2), max_lowpass } = settings;
  const low = Math.max(
    twoDigits(found.band[0], Math.ceil),
    settings.min_highpass ?? twoDigits(min_highpass, Math.ceil),
  );
  const high = Math.min(twoDigits(Math.min(found.band[1], highestHz(dt_s)), Math.floor), max_lowpass);
  const fas = found.spectra?.fas;
  const atCorner =
    fas && low > found.band[0] ? fas.values[fas.abscissae.findIndex((hz) => hz >= low)] / peak(fas.values) : 0;
  const warn = {
    ...found.warn,
    'strong-at-corner':
      atCorner > STRONG &&
      `${DOUBTED}the signal is still strong at the lowest corner allowed, ${low} Hz; see min_highpass`,
  };
  if (low > 0 && low < high) return { ...found, band: [low, high], warn };
  return {
    ...found,
    band: undefined,
    ...nothing(`the limits leave no band: it would run from ${low} Hz to ${high} Hz`),
  };
}

/** A corner that a header can print in full. */
function twoDigits(hz: number, round: (x: number) => number): number {
  const unit = 10 ** (Math.floor(Math.log10(hz)) - 1);
  return hz && Number((round(Number((hz / unit).toFixed(6))) * unit).toPrecision(2));
}

function commonBand(bands: readonly Range[]): Range | undefined {
  const [low, high] = [Math.max(...bands.map((band) => band[0])), Math.min(...bands.map((band) => band[1]))];
  const suits = bands.every((band) => low <= MAX_COMPROMISE * band[0] && high * MAX_COMPROMISE >= band[1]);
  return suits && 2 * low <= high ? [low, high] : undefined;
}
