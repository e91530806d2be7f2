// What figures and the report draw of a component.
import { formatTime, isVertical, parseUnit, type Component, type Recording } from '../../../core/api.js';
import { mean, peak } from '../../../signal/index.js';
import { figureOf } from './svg.js';

/** The samples in cm/s², with counts scaled by the sensitivity alone. Undefined where that gives no acceleration. */
export function accelerationOf({ acc, uncalibrated, response }: Component): Float64Array | undefined {
  if (!uncalibrated) return acc;
  const unit = uncalibrated === 'counts' && response ? parseUnit(response.input_unit) : undefined;
  if (!response || unit?.quantity !== 'acceleration') return undefined;
  return acc.map((count) => (count * unit.factor) / response.sensitivity);
}

/** What to take off a raw acceleration to draw it: its mean, if that would flatten the `corrected` one beside it. */
export function shiftOf(raw: Float64Array, corrected: readonly Component[]): number | undefined {
  const level = mean(raw);
  const largest = Math.max(0, ...corrected.map(({ acc }) => peak(acc)));
  const isKept = corrected.some(({ acc }) => Math.abs(mean(acc) - level) < Math.abs(level) / 2);
  return largest > 0 && !isKept && Math.abs(level) > 0.2 * largest ? level : undefined;
}

const COMPASS: Record<number, string> = { 0: 'north', 90: 'east', 180: 'south', 270: 'west' };

export function directionOf(component: Component): string {
  if (isVertical(component)) return (component.dip_deg ?? 0) < 0 ? 'up' : 'down';
  if (component.azimuth_deg === undefined) return '';
  const azimuth_deg = (Math.round(component.azimuth_deg) + 360) % 360;
  return COMPASS[azimuth_deg] ?? `azimuth ${azimuth_deg}°`;
}

/** The first and the last time of a component, without its pads, in s from its input's first sample. */
export function windowOf({ offset_s, dt_s, acc, pads }: Component): [number, number] {
  return [offset_s + (pads?.before ?? 0) * dt_s, offset_s + (acc.length - 1 - (pads?.after ?? 0)) * dt_s];
}

/** That window in the samples of an input with this step: the first, and the one after the last. */
export function samplesOf(result: Component, dt_s: number): [first: number, end: number] {
  const [first, last] = windowOf(result).map((time_s) => Math.max(0, Math.round(time_s / dt_s)));
  return [first, last + 1];
}

/** The legend's name for a reference curve. */
export const curveName = (key: string): string => (key === 'gnss' ? 'GNSS' : `${key.replaceAll('_', ' ')} (reference)`);

/** What is known of the station, the event and the sampling, each with its name. */
export function captionsOf({ station, event }: Recording, first?: Component): [name: string, text: string][] {
  const say = (before: string, value: number | undefined, after = '') =>
    value === undefined ? undefined : `${before}${figureOf(value)}${after}`;
  const captions = {
    Station: [
      station.name ?? station.code,
      station.ec8_class && `EC8 ${station.ec8_class}`,
      say('Vs30 ', station.vs30_m_s, ' m/s'),
    ],
    Event: [
      event?.name ?? event?.id,
      say(`${event?.magnitude_type ?? 'M'} `, event?.magnitude),
      say('depth ', event?.depth_km, ' km'),
    ],
    Sampling: [
      say('', first && 1 / first.dt_s, ' Hz'),
      first?.start_ns !== undefined && `from ${formatTime(first.start_ns)}`,
    ],
  };
  return Object.entries(captions)
    .map(([name, parts]): [string, string] => [name, parts.filter(Boolean).join(', ')])
    .filter(([, text]) => text);
}
