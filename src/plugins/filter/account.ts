// What a filter says of its own work.
import { attach, type Component } from '../../core/api.js';
import { applyBiquads, butterworth, mean, minus, peak, peakIndex } from '../../signal/index.js';
import { withoutPickWarnings, type Asked, type Band } from './corners.js';

/** A filter that takes this much of the peak has left another record. */
const GRAVE_LOSS = 0.2;
/** A low-pass is tried on this much on each side of the peak. */
const REACH_S = 3;

export const ACCOUNT_OPTIONS = {
  max_peak_loss: {
    type: 'number',
    minimum: 0,
    maximum: 1,
    default: 0.05,
    earlier: 1,
    description: 'Warn if the filter takes more than this fraction of the peak acceleration.',
  },
  label_given: {
    type: 'boolean',
    default: true,
    earlier: false,
    description: 'Set the label corners to given where a corner that is given here replaces a picked one.',
  },
} as const;

/** The samples around the peak, less their mean, so that no baseline counts towards it. */
export function aroundPeak({ acc, dt_s }: Component): Float64Array {
  const [top, reach] = [peakIndex(minus(acc, mean(acc))), Math.round(REACH_S / dt_s)];
  const part = acc.subarray(Math.max(0, top - reach), top + reach + 1);
  return minus(part, mean(part));
}

/** The fraction of the peak that an acausal filter of order 2 takes. */
export const lossTo = (kind: keyof Band, corner_hz: number, samples: Float64Array, dt_s: number): number =>
  1 - peak(applyBiquads(samples, butterworth(kind, 2, corner_hz, dt_s), true)) / peak(samples);

export function accounted(
  result: Component,
  input: Component,
  band: Band,
  options: Asked & { readonly max_peak_loss: number; readonly label_given: boolean },
): Component {
  const isGiven = [options.highpass, options.lowpass].some((corner) => typeof corner === 'number');
  const isRelabelled = options.label_given && input.labels.corners && isGiven;
  const causes = (['highpass', 'lowpass'] as const)
    .filter((end) => typeof options[end] === 'number' && input.labels[`${end}_by`])
    .map((end) => [`${end}_by`, 'given'] as const);
  const labels = isRelabelled ? { corners: 'given', ...Object.fromEntries(causes) } : undefined;
  const told = attach(withoutPickWarnings(result, options), { labels });
  if (options.max_peak_loss === 1) return told;
  const samples = aroundPeak(input);
  const loss = 1 - peak(aroundPeak(result)) / peak(samples);
  if (!(loss > options.max_peak_loss)) return told;

  const isLowpass = band.lowpass && (!band.highpass || lossTo('lowpass', band.lowpass, samples, input.dt_s) > loss / 2);
  const end = isLowpass ? 'lowpass' : 'highpass';
  const source = options[end] === 'picked' ? (input.labels[`${end}_by`] ?? input.labels.corners) : 'given';
  const text = `the ${isLowpass ? 'low' : 'high'}-pass at ${band[end]} Hz takes ${Math.round(100 * loss)}% of the peak; ${CAUSES[source] ?? 'that corner was picked'}`;
  return attach(told, { warn: { [loss > GRAVE_LOSS ? 'peak-lost' : 'peak-loss']: text } });
}

/** What set a corner, by the values of the labels `highpass_by` and `lowpass_by`. */
export const CAUSES: Readonly<Record<string, string>> = {
  given: 'that corner was given',
  noise: 'the noise sets that corner',
  'noise-window': 'the short noise window sets that corner',
  displacement: 'the displacement needs that corner to be at rest before the earthquake',
  partner: 'another component sets that corner; see common',
  minimum: 'the spectral minimum sets that corner',
  limits: 'nothing but the limits sets that corner',
  magnitude: 'the magnitude sets that corner',
  peak: 'that corner was already moved to spare the peak',
  rate: 'the sampling rate sets that corner',
  min_highpass: 'that is the lowest corner allowed; see min_highpass',
  max_lowpass: 'that is the highest corner allowed; see max_lowpass',
};
