import { addSeconds, utcToNs, type Earthquake, type InputFile, type Site } from '../core/api.js';
import { expect } from '../signal/expect.js';
import { Lines, toNumber } from './lines.js';

/** A number in a header, as a group of a pattern. */
export const NUMBER_PATTERN = String.raw`([-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:e[-+]?\d+)?)`;

/** Hours ahead of UTC. CST is left out: it means both Chicago and Taipei. */
const ZONES = new Map(
  Object.entries({ UTC: 0, GMT: 0, UT: 0, PST: -8, PDT: -7, MST: -7, MDT: -6, AKST: -9, AKDT: -8, HST: -10, JST: 9 }),
);
/** The first accelerogram dates from 1933. */
const FIRST_YEAR = 33;
const MAGNITUDES = ['Mw', 'ML', 'Ms', 'mb', 'Md', 'M'];

/** The first lines of a file, for detection. A few more than a format needs, since people add titles. */
export function openingLines(file: InputFile, lines: number): string {
  expect.whole({ lines });
  return Lines.of(file.headText())
    .head(lines + 5)
    .join('\n');
}

/** The first number in the text, with a decimal point or comma. */
export function firstNumber(text: string | undefined): number | undefined {
  return numberAfter('', text);
}

/** The number that follows `label`, a pattern, and an optional `=` or `:`. */
export function numberAfter(label: string, text = ''): number | undefined {
  expect.text({ label, text });
  const found = new RegExp(`(?:${label})[ \\t]*(?:[=:][ \\t]*)?${NUMBER_PATTERN}`, 'i').exec(text)?.at(-1);
  return found === undefined ? undefined : toNumber(found.replace(',', '.'));
}

/** A header's number, which must be above 0. `what` names it in the error. */
export function positiveField(value: number | undefined, what: string): number {
  if (value !== undefined && value > 0 && value < Infinity) return value;
  throw new Error(`its header gives ${value ?? 'nothing'} as ${what}; expected a number above 0`);
}

/** A header's number of samples, which must be whole and above 0. */
export function sampleCount(value: number | undefined): number {
  if (!Number.isInteger(positiveField(value, 'the number of samples')))
    throw new Error(`its header gives ${value} as the number of samples; expected a whole number`);
  return Number(value);
}

/** `key: value` lines. A line with no key continues the one above. */
export class Fields {
  readonly all: Record<string, string>;

  constructor(lines: readonly string[], separator = /:/) {
    const pairs: [string, string][] = [];
    for (const line of lines) {
      const match = separator.exec(line);
      if (!match) continue;
      const key = line.slice(0, match.index).replace(/^#/, '').trim();
      const value = line.slice(match.index + match[0].length).trim();
      if (key) pairs.push([key, value]);
      else if (pairs.length > 0) pairs[pairs.length - 1][1] += ` ${value}`;
    }
    this.all = Object.fromEntries(pairs.map(([key, value]) => [key, value.trim()]));
  }

  key(pattern: RegExp): string | undefined {
    return Object.keys(this.all).find((key) => pattern.test(key));
  }

  text(pattern: RegExp): string | undefined {
    const key = this.key(pattern);
    return (key && this.all[key]) || undefined;
  }

  number(pattern: RegExp): number | undefined {
    return firstNumber(this.text(pattern));
  }
}

/** A header of free text, kept line by line. */
export function numberedLines(lines: readonly string[]): Record<string, string> {
  expect.list({ lines });
  return Object.fromEntries(lines.map((line, i) => [`line_${String(i + 1).padStart(2, '0')}`, line]));
}

/**
 * The first date and time in the text. A year of four digits may come first; otherwise the format fixes the order.
 * Undefined if there is none, or if its zone is not known.
 */
export function timeIn(text = '', order: 'mdy' | 'dmy' = 'mdy', zone_h = 0): bigint | undefined {
  expect.text({ text });
  expect.oneOf({ order }, 'mdy', 'dmy');
  expect.number({ zone_h });
  const match =
    /(\d{1,4})[/.-] ?(\d\d?)[/.-] ?(\d{1,4})[\s,T-]+(\d\d?): ?(\d\d?)(?:: {0,2}(\d*[.,]?\d*))?\s*\(?(?:(?:UTC|GMT)([-+]\d\d?)|([A-Z]{1,3}[TC])\b)?/.exec(
      text,
    );
  if (!match) return undefined;
  const [a, b, c, hour, minute, second] = match.slice(1, 7).map((part) => firstNumber(part) ?? 0);
  const [year, month, day] = match[1].length > 2 ? [a, b, c] : order === 'mdy' ? [c, a, b] : [c, b, a];
  const ahead_h = match[7] ? Number(match[7]) : match[8] ? ZONES.get(match[8]) : zone_h;
  const local_ns = utcToNs(fullYear(year), month, day, hour, minute, second);
  return local_ns === undefined || ahead_h === undefined ? undefined : addSeconds(local_ns, -3600 * ahead_h);
}

/** A year of two digits lies between 1933 and 2032. */
export function fullYear(year: number): number {
  expect.number({ year });
  return year >= 100 ? year : year + (year < FIRST_YEAR ? 2000 : 1900);
}

/** For a start that the header means to give: one that cannot be read is an error, not a missing time. */
export function startIn(text: string | undefined, order?: 'mdy' | 'dmy', zone_h?: number): bigint | undefined {
  const start_ns = timeIn(text, order, zone_h);
  if (start_ns === undefined && /[1-9]/.test(text ?? ''))
    throw new Error(`its start time is "${text}"; expected a date and time such as 2016/04/16 01:25:08`);
  return start_ns;
}

/** `35.816N, 117.598W`, `16.85 LAT. N 99.85 LONG. O` or `42 37 10S 173 03 13E`. Zeros stand for no position. */
export function positionIn(text = ''): Pick<Site, 'latitude_deg' | 'longitude_deg'> {
  expect.text({ text });
  const angle = String.raw`(?<![\d.])(?:(\d{1,3}) +(\d\d?) +(\d\d?)|(\d{1,3}[.,]\d+)) *(?:LAT\.?|LONG?\.?)? *`;
  const match = new RegExp(`${angle}([NS])[\\s,-]*${angle}([EWON])`, 'i').exec(text);
  if (!match) return {};
  const degrees = (at: number) =>
    firstNumber(match[at + 3]) ?? Number(match[at]) + Number(match[at + 1]) / 60 + Number(match[at + 2]) / 3600;
  if (degrees(1) === 0 && degrees(6) === 0) return {};
  // O is Spanish for west. USC has files with N in place of W.
  return {
    latitude_deg: /S/i.test(match[5]) ? -degrees(1) : degrees(1),
    longitude_deg: /E/i.test(match[10]) ? degrees(6) : -degrees(6),
  };
}

/** The best of the magnitudes in text such as `MS=6.6(NEIC), MW=6.4`. */
export function magnitudeIn(text = ''): Pick<Earthquake, 'magnitude' | 'magnitude_type'> {
  const found = MAGNITUDES.map((type) => ({ magnitude: numberAfter(`\\b${type}`, text), magnitude_type: type }));
  return found.find(({ magnitude }) => magnitude) ?? {};
}

/** A title as a code or an id. */
export function titleAsCode(title: string): string {
  expect.text({ title });
  return (title.match(/[\p{L}\p{N}]+(?:-[\p{L}\p{N}]+)*/gu) ?? []).join('_');
}
