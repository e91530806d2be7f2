// A recording as ShakeMap wants it.
import { G_CM_S2, isVertical, type Branch, type Component, type Grade, type Recording } from '../../core/api.js';
import { ordinatesOf, periodTag } from '../../toolkit/index.js';
import { isUncorrected, peaksOf } from './peaks.js';

/** ShakeMap uses only the flag 0. G is a glitch, clipping or noise; I a gap; M a person's choice. */
type Flag = '0' | 'G' | 'I' | 'M';

export interface Channel {
  readonly name: string;
  readonly original: string;
  readonly isVertical: boolean;
  readonly grade?: Grade;
  /** By element: %g, and cm/s for `vel`. A channel that left the chain has no values. */
  readonly amplitudes: Record<string, { readonly value?: number; readonly flag: Flag }>;
}

const PERIODS_S = { psa03: 0.3, psa10: 1, psa30: 3 };
const DAMPING = 0.05;
/** Beyond this share of the high-pass corner's period, a spectrum shows the filter (Abrahamson and Silva 1997). */
const USABLE_PERIOD = 0.8;
const PERCENT_G = 100 / G_CM_S2;

export function channelsOf({ recording, dropped }: Branch, input: Recording): Channel[] {
  const kept = recording.components
    .filter(({ derived }) => !derived)
    .map((one) => ({
      original: one.channel,
      isVertical: isVertical(one),
      grade: one.grade,
      amplitudes: amplitudesOf(one),
    }));
  const lost = dropped.flatMap(({ channel, reason }) => {
    const source = input.components.find((one) => one.channel === channel);
    // Such as FN or FP, which no sensor recorded.
    if (source ? source.derived : !/[ENZ\d]$/.test(channel) || /^F[NP]$/.test(channel)) return [];
    const flag: Flag = /^rejected by an analyst/.test(reason) ? 'M' : /\bgaps?\b/.test(reason) ? 'I' : 'G';
    const upright = source ? isVertical(source) : channel.endsWith('Z');
    return [{ original: channel, isVertical: upright, amplitudes: withoutValues(flag) }];
  });
  const all = [...kept, ...lost].sort((a, b) => (a.original < b.original ? -1 : 1));

  // ShakeMap takes a channel's direction from the last character of its name, and merges equal names at a station.
  const { location, sensor } = recording.station;
  const isPlain = all.every((one) => (one.isVertical ? /^[A-Z]{2}[Z\d]$/ : /^[A-Z]{2}[EN\d]$/).test(one.original));
  let count = 0;
  const prefix = ['', '00', '--'].includes(location) ? '' : `${location}.`;
  return all.map((one) => ({
    ...one,
    name: prefix + (isPlain ? one.original : `${sensor || 'HN'}${one.isVertical ? 'Z' : ++count}`),
  }));
}

const withoutValues = (flag: Flag): Channel['amplitudes'] =>
  Object.fromEntries(['acc', 'vel', ...Object.keys(PERIODS_S)].map((name) => [name, { flag }]));

/**
 * Takes the values from the channels that are not to be used, and gives a horizontal's flags to its partner. ShakeMap
 * drops only the flagged one, and would take the other for the larger of the two.
 */
export function flagged(
  channels: readonly Channel[],
  isUnfit: (channel: Channel) => boolean,
  withPartner = true,
): Channel[] {
  const own = channels.map((one) =>
    one.amplitudes.acc.value !== undefined && isUnfit(one) ? { ...one, amplitudes: withoutValues('G') } : one,
  );
  const level = own.filter(({ isVertical }) => !isVertical);
  return own.map((one) => {
    if (one.isVertical || !withPartner) return one;
    const amplitudes = Object.entries(one.amplitudes).map(([name, { value }]) => {
      const flags = [one, ...level].map((other) => other.amplitudes[name].flag);
      return [name, { value, flag: flags.find((flag) => flag !== '0') ?? '0' }] as const;
    });
    return { ...one, amplitudes: Object.fromEntries(amplitudes) };
  });
}

function amplitudesOf(component: Component): Channel['amplitudes'] {
  const { measures, spectra } = component;
  const { pga, pgv } = peaksOf(component);
  const highpass_hz = measures.highpass_hz?.value ?? (Number(component.header.LOW_CUT_FREQUENCY_HZ) || 0);
  const spectral = Object.entries(PERIODS_S).map(([name, period_s]) => {
    const tabled = spectra.psa?.damping === DAMPING ? measures[`psa_t${periodTag(period_s)}_cm_s2`] : undefined;
    const psa =
      tabled?.value ?? ordinatesOf(component, { periods_s: [period_s], damping: DAMPING, resample: true }).psa[0];
    const isUsable =
      period_s * highpass_hz <= USABLE_PERIOD &&
      period_s >= (measures.usable_min_period_s?.value ?? 0) &&
      period_s <= (measures.usable_max_period_s?.value ?? Infinity);
    return [name, { value: psa * PERCENT_G, flag: isUsable ? '0' : 'G' }] as const;
  });
  return {
    acc: { value: pga * PERCENT_G, flag: '0' },
    vel: { value: pgv, flag: isUncorrected(component) ? 'G' : '0' },
    ...Object.fromEntries(spectral),
  };
}
