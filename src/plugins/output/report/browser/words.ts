import { figureOf } from '../../charts/svg.js';

const UNITS = Object.entries({
  _per_s: '1/s',
  _cm_s2: 'cm/s²',
  _cm_s: 'cm/s',
  _m_s: 'm/s',
  _cm: 'cm',
  _km: 'km',
  _hz: 'Hz',
  _deg: '°',
  _s: 's',
});
/** What is left of a longer unit than those, as in `cm2_s` or `per_s`. */
const PART_OF_A_UNIT = /_(per|[ckm]?m\d?|s\d?|g\d?|rad|deg)$/;
const CAPITALS = /\b(pg[avd]|pd|t[123]|cav|rms|snr|gnss|dga|ep[av]|eda|f[np]|p?s[avd]|sm[av]|hv)\b/g;

/** `pga_cm_s2` as a name and a unit. A name with no known unit is left as it is. */
export function nameAndUnit(key: string): [name: string, unit?: string] {
  const [ending = '', unit] = UNITS.find(([suffix]) => key.endsWith(suffix)) ?? [];
  const stem = key.slice(0, key.length - ending.length);
  if (PART_OF_A_UNIT.test(stem)) return [key];
  const name = stem
    .replace(/_t(\d+)_(\d{3,})$/, (_, whole, decimals) => ` at ${Number(`${whole}.${decimals}`)} s`)
    .replaceAll('_', ' ');
  return [name.replace(CAPITALS, (word) => word.toUpperCase()).replace('rotd', 'RotD'), unit];
}

export function titleOf(key: string): string {
  const [name, unit] = nameAndUnit(key);
  return unit ? `${name} (${unit})` : name;
}

export const unitOf = (unit: string): string => unit.replace(/\^?2$/, '²');

export const cellOf = (value: number | string | undefined): string =>
  typeof value === 'number' ? figureOf(value) : (value ?? '');

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
