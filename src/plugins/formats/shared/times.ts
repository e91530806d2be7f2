import type { Trace } from '../../../core/api.js';

/** A step if the times are even to the digits they were printed with, and else the times themselves. */
export function timing(times_s: Float64Array): Pick<Trace, 'dt_s' | 'times_s'> {
  const mean_s = (times_s[times_s.length - 1] - times_s[0]) / (times_s.length - 1);
  // A missing row moves some time by half a step, so no tolerance may reach that.
  const tolerance_s = Math.min(0.3 * mean_s, Math.max(0.02 * mean_s, resolutionOf(times_s)));
  const fits = (dt_s: number) => times_s.every((time, i) => Math.abs(time - times_s[0] - i * dt_s) <= tolerance_s);
  const round = (value: number, digits: number) => Number(value.toPrecision(digits));
  // The shortest spelling, as a step or as a rate: 0.005 s, or 128 a second.
  const steps = [1, 2, 3, 4, 6, 12].flatMap((digits) => [round(mean_s, digits), 1 / round(1 / mean_s, digits)]);
  const dt_s = mean_s > 0 ? (steps.find(fits) ?? steps.find((step_s) => isRoundingOf(step_s, times_s))) : undefined;
  return dt_s ? { dt_s } : { times_s: () => times_s };
}

/** Whether even times would print as these, with digits as coarse as the step: 128 a second, to 0.01 s. */
function isRoundingOf(dt_s: number, times_s: Float64Array): boolean {
  const resolution_s = resolutionOf(times_s);
  const units = dt_s / resolution_s;
  // A step of whole units needs no rounding, so there the same pattern is a lost row.
  if (!(Math.abs(units - Math.round(units)) > 0.02)) return false;
  let [least, most] = [Infinity, -Infinity];
  times_s.forEach((time, i) => ([least, most] = [Math.min(least, time - i * dt_s), Math.max(most, time - i * dt_s)]));
  return most - least <= 1.001 * resolution_s;
}

function resolutionOf(times_s: Float64Array): number {
  const divides = (unit: number) => times_s.every((time) => Math.abs(time / unit - Math.round(time / unit)) < 1e-4);
  return [1e-2, 1e-3, 1e-4].find(divides) ?? 0;
}

/** Samples stored as (time, value) pairs, as digitised film is. */
export function pairsOf(numbers: Float64Array): Pick<Trace, 'count' | 'dt_s' | 'times_s' | 'samples'> {
  if (numbers.length % 2 === 1) throw new Error('its last time has no sample; it may be truncated');
  const part = (parity: number) => numbers.filter((_, i) => i % 2 === parity);
  return { count: numbers.length / 2, ...timing(part(0)), samples: () => part(1) };
}
