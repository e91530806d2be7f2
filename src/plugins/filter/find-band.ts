// What the versions of pick-corners share: their options, and the band that a component has by itself.
import { attach, type Attachment, type Component, type Recording } from '../../core/api.js';
import { isLate } from '../../toolkit/index.js';
import { DOUBTED, NOT_PICKED } from './corners.js';
import {
  bandAboveNoise,
  bandByMagnitude,
  signalAndNoise,
  spectralMinimumHz,
  USABLE_PERIOD,
  type Range,
} from './usable-band.js';

/** Sharing a band may move a component's corner by this factor at most. */
const MAX_COMPROMISE = 2;
/** Of the Fourier spectrum's peak. */
export const STRONG = 0.25;

export interface Settings {
  readonly method: 'auto' | 'snr' | 'minimum' | 'magnitude';
  readonly snr: number;
  readonly min_noise_s: number;
  readonly min_highpass?: number;
  readonly max_lowpass: number;
}

export interface Finding extends Attachment {
  readonly by: 'snr' | 'minimum' | 'magnitude' | 'limits' | 'none';
  readonly band?: Range;
  /** The sample at which the noise ends. */
  readonly arrival?: number;
}

export const PICK_OPTIONS = {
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
} as const;

export const PICK_TRAITS = {
  name: 'pick-corners',
  summary: 'Picks filter corners from the signal-to-noise ratio, the spectral minimum or the magnitude.',
  consults: ['trigger'],
  measures: ['picked_*', 'usable_*_hz'],
  spectra: ['fas', 'noise_fas'],
  labels: { corners: ['snr', 'minimum', 'magnitude', 'limits', 'none'] },
  check: ({ min_highpass = 0, max_lowpass }: Settings) =>
    min_highpass < max_lowpass
      ? undefined
      : `min_highpass (${min_highpass} Hz) must be below max_lowpass (${max_lowpass} Hz)`,
};

/** Finding nothing is only a warning here: the filter may have been given its corners. */
export const nothing = (why: string): Finding => ({ by: 'none', warn: { 'no-corners': NOT_PICKED + why } });

/** `arrivalOf` gives the sample at which a component's noise ends, if it starts with any. */
export function findBand(
  component: Component,
  recording: Recording,
  { method, snr, min_noise_s }: Settings,
  arrivalOf: (component: Component) => number | undefined,
): Finding {
  const magnitude = recording.event?.magnitude;
  const byMagnitude = magnitude === undefined ? undefined : bandByMagnitude(magnitude);
  if (method === 'magnitude')
    return byMagnitude ? { by: 'magnitude', band: byMagnitude } : nothing('the magnitude is not known');

  const arrival = method === 'minimum' || isLate(recording, component) ? undefined : arrivalOf(component);
  if (arrival !== undefined && arrival * component.dt_s >= min_noise_s) {
    const spectra = signalAndNoise(component, arrival);
    const band = bandAboveNoise(spectra.fas, spectra.noise_fas, snr);
    if (!band) return { ...nothing(`the signal-to-noise ratio does not reach ${snr} over an octave`), spectra };
    return {
      by: 'snr',
      band,
      arrival,
      spectra,
      measures: { usable_low_hz: [band[0], 'Hz'], usable_high_hz: [band[1], 'Hz'] },
    };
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

/** 0.1 Hz up to magnitude 6.5. Above that it falls as a source's corner frequency does (Brune 1970). */
export const customaryHighpassHz = ({ event }: Recording) =>
  0.1 * 10 ** (-Math.max(0, (event?.magnitude ?? 0) - 6.5) / 2);

export function withPicks(component: Component, [highpass, lowpass]: Range | readonly [] = []): Component {
  return attach(component, {
    measures: {
      picked_highpass_hz: [highpass, 'Hz'],
      picked_lowpass_hz: [lowpass, 'Hz'],
      picked_max_period_s: [highpass && USABLE_PERIOD / highpass, 's'],
    },
  });
}

/** A corner that a header can print in full. */
export function twoDigits(hz: number, round: (x: number) => number): number {
  const unit = 10 ** (Math.floor(Math.log10(hz)) - 1);
  return hz && Number((round(Number((hz / unit).toFixed(6))) * unit).toPrecision(2));
}

export function commonBand(bands: readonly Range[]): Range | undefined {
  const [low, high] = [Math.max(...bands.map((band) => band[0])), Math.min(...bands.map((band) => band[1]))];
  const suits = bands.every((band) => low <= MAX_COMPROMISE * band[0] && high * MAX_COMPROMISE >= band[1]);
  return suits && 2 * low <= high ? [low, high] : undefined;
}
