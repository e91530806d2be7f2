import type { Component } from '../../core/api.js';
import { findTiming, mean } from '../../signal/index.js';
import { withMotion } from '../../toolkit/index.js';
import { correlation, interpolator, within, zeroed, type Track } from './model/gnss.js';
import { trackOf, type GnssSeries } from './series.js';

/** Normalised cross-correlation in one window. A value that the epochs do not allow is NaN. */
export interface Match {
  /** From the first sample of the processed record. */
  readonly from_s: number;
  readonly to_s: number;
  readonly epochs: number;
  readonly zero_lag: number;
  readonly best: number;
  /** Positive when GNSS is later. */
  readonly best_lag_s: number;
  /** The GNSS trace's autocorrelation at that lag: what a faultless record with that clock error scores at zero lag. */
  readonly yardstick: number;
  /** The RMS difference between the cross-correlation about its best lag and the autocorrelation. */
  readonly misfit: number;
  readonly lags_s: readonly number[];
  readonly cross_correlation: readonly number[];
  readonly autocorrelation: readonly number[];
}

export interface GnssComparison {
  readonly channel: string;
  readonly pd_cm: number;
  readonly pd_low_cm: number;
  readonly pd_high_cm: number;
  readonly gnss_cm: number;
  readonly difference_cm: number;
  readonly dynamic: Match;
  readonly static: Match;
}

const LAG_STEPS = 200;

/** Sets a corrected displacement against GNSS, after Schiappapietra et al. (2021). */
export function compareWithGnss(
  component: Component,
  series: GnssSeries,
  shift_s: number,
  maxLag_s: number,
): GnssComparison {
  const { channel, acc, dis, dt_s, measures, labels } = withMotion(component);
  const timing = findTiming([acc], dt_s, true);
  const raw = trackOf(series, component, shift_s);
  const gnss = zeroed(raw, timing);
  if (!gnss) {
    const [from, to, onset, end] = [
      raw.times_s[0],
      raw.times_s[raw.times_s.length - 1],
      timing.onset_s,
      timing.t95_s,
    ].map((time) => time.toFixed(0));
    throw new Error(
      `the GNSS series runs from ${from} s to ${to} s of the record, and needs epochs just before and just after the shaking, which runs from ${onset} s to ${end} s`,
    );
  }
  const level = dis[0] + (mean(dis.subarray(0, Math.floor(timing.onset_s / dt_s))) - dis[0] || 0);
  const seismic = { times_s: dis.map((_, i) => i * dt_s), values: dis.map((value) => value - level) };
  const measure = (name: string, otherwise = NaN) => measures[name]?.value ?? otherwise;
  const rest_s = measure('t3_s', timing.t95_s);
  const final_cm = labels.offset === 'unavailable' ? NaN : mean(within(seismic, rest_s, Infinity).values);
  const pd_cm = measure('pd_cm', final_cm);
  return {
    channel,
    pd_cm,
    pd_low_cm: measure('pd_low_cm'),
    pd_high_cm: measure('pd_high_cm'),
    gnss_cm: gnss.offset,
    difference_cm: pd_cm - gnss.offset,
    dynamic: match(seismic, gnss, measure('t1_s', timing.onset_s), measure('t2_s', timing.t95_s), maxLag_s),
    static: match(seismic, gnss, rest_s, timing.end_s, maxLag_s),
  };
}

function match(seismic: Track, gnss: Track, from_s: number, to_s: number, maxLag_s: number): Match {
  const window = within(gnss, from_s, to_s);
  const [theirs, ours] = [gnss, seismic].map(interpolator);
  const lags_s = Array.from({ length: 2 * LAG_STEPS + 1 }, (_, k) => ((k - LAG_STEPS) * maxLag_s) / LAG_STEPS);
  const cross = lags_s.map((lag_s) => correlation(window, ours, lag_s));
  const auto = lags_s.map((lag_s) => correlation(window, theirs, lag_s));
  const peak = cross.reduce(
    (at, value, k) => (value > cross[at] || (Number.isNaN(cross[at]) && !Number.isNaN(value)) ? k : at),
    LAG_STEPS,
  );
  const squares = cross.map((value, k) => (value - auto[k - peak + LAG_STEPS]) ** 2).filter(Number.isFinite);
  return {
    from_s,
    to_s,
    epochs: window.values.length,
    zero_lag: cross[LAG_STEPS],
    best: cross[peak],
    best_lag_s: Number.isNaN(cross[peak]) ? NaN : lags_s[peak],
    yardstick: auto[2 * LAG_STEPS - peak],
    misfit: Math.sqrt(mean(Float64Array.from(squares))),
    lags_s,
    cross_correlation: cross,
    autocorrelation: auto,
  };
}
