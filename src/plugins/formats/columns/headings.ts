import { parseUnit, type Quantity } from '../../../core/api.js';
import { directionOf, firstNumber, NUMBER_PATTERN, numberAfter, type Direction } from '../../../toolkit/index.js';

/** What a column's name says of it. `values` are samples of something that the name does not tell. */
export interface Heading {
  readonly role: Quantity | 'time' | 'values' | 'skip' | 'spectrum' | 'other';
  readonly unit?: string;
  readonly direction?: Direction;
}

const ROLES: [RegExp, Heading['role']][] = [
  [/^(periods?|periodo|freq\w*|f|hz|spectr\w*|fourier|fas|p?s[adv]|rotd\w*)$/, 'spectrum'],
  [/^(pg[avd]|peak|max|arias|intensity|cav)$/, 'other'],
  [/^(time\w*|tiempo|tempo|temps|zeit|zaman|date\w*|utc|sec(ond)?s?)$/, 'time'],
  [/^(vel|veloc\w*)$/, 'velocity'],
  [/^(dis|disp|displ\w*)$/, 'displacement'],
  [/^(ac+|ac+[eé]l\p{L}*|a|ag|beschleunigung|ivme)\d?$/u, 'acceleration'],
  [/^(skip|index|idx|i|no|sample|step|row|point)$/, 'skip'],
  [/^(values?|data|amp|amplitude|signal|(ch|chan|channel|comp|component|col|column)\d*)$/, 'values'],
];
const BRACKETED = /[([]([^()[\]]*)[)\]]/g;
const SECONDS = /^(s|secs?|seconds?|seg|segundos|ms|msec|milliseconds?)$/i;

export function headingOf(name: string): Heading {
  const plain = name.replace(/^[\s#%!"]+|"/g, '').trim();
  const brackets = [...plain.matchAll(BRACKETED)].map(([, inside]) => inside.trim());
  const words = plain
    .replace(BRACKETED, ' ')
    .replace(/^(acc(?:el)?|a)(?=[xyz]\b|[enz]\b|ns|ew|ud|[NEUZ][SWD]?\b)(?!el)/i, '$1 ')
    .split(/[\s_:,]+/)
    .filter(Boolean);
  // A unit may also end the name: `acc_cm_s2`, `NS in gal`.
  const tailAt = words.findIndex((_, i) => isUnit(words.slice(i).join('/'), i === 0));
  const named = tailAt < 0 ? words : words.slice(0, tailAt);
  const unit =
    brackets.find((inside) => !directionOf(inside) || SECONDS.test(inside)) ??
    (words.slice(named.length).join('/') || undefined);
  const direction = [...named, ...brackets.filter((inside) => inside !== unit)]
    .filter((word) => !/^[-\d.]+$/.test(word))
    .map(directionOf)
    .find(Boolean);
  const worded = ROLES.find(([pattern]) => named.some((word) => pattern.test(word.toLowerCase())))?.[1];
  if (worded === 'spectrum' || worded === 'other' || worded === 'skip') return { role: worded };
  if (worded === 'time' || SECONDS.test(unit ?? '')) return { role: 'time', unit };
  if (/^hz$/i.test(unit ?? '')) return { role: 'spectrum' };
  const quantity = worded === 'values' ? undefined : worded;
  const role =
    quantity ?? parseUnit(unit ?? '')?.quantity ?? (direction || worded ? 'values' : plain ? 'other' : 'skip');
  return { role, unit, direction };
}

/** A whole name is a unit only if it cannot be anything else. */
function isUnit(text: string, isWhole: boolean): boolean {
  if (isWhole) return parseUnit(text)?.quantity === 'acceleration';
  return SECONDS.test(text) || /^counts?$/i.test(text) || parseUnit(text) !== undefined;
}

export function isHeading(line: string): boolean {
  return line.split(/[,;\t]/).some((cell) => !['other', 'skip'].includes(headingOf(cell.slice(0, 100)).role));
}

/** The names of `count` columns, from the lowest title that has so many. A row of units below it is joined to it. */
export function namesIn(titles: readonly string[], separator: RegExp, count: number): string[] | undefined {
  const [last, above, third] = titles
    .slice(-3)
    .reverse()
    .map((title) => split(title.slice(0, 1000).replace(/^[\s#%!]*(columns?\s*:)?/i, ''), separator, count));
  const bare = last?.map((cell) =>
    cell
      .replace(/[()[\]"]/g, '')
      .trim()
      .replace(/^-$/, ''),
  );
  if (above && bare?.every((cell) => SECONDS.test(cell) || isUnit(cell, false) || cell === ''))
    return above.map((name, i) => (bare[i] ? `${name} [${bare[i]}]` : name));
  return [last, above, third].find((names) => names?.some(isHeading)) ?? last;
}

function split(title: string, separator: RegExp, count: number): string[] | undefined {
  const trimmed = title.replace(/[\s,;]+$/, '');
  const words = trimmed.match(/"[^"]*"|[^\s([]+(?:\s*[([][^)\]]*[)\]])?|[([][^)\]]*[)\]]/g) ?? [];
  // Above a single column, a sentence is a title and no name.
  if (count === 1)
    return words.length <= 3 && isHeading(trimmed) && headingOf(trimmed).role !== 'time' ? [trimmed] : undefined;
  const ways = [trimmed.split(separator), trimmed.split(/\t|\s{2,}/), trimmed.split(/[,;]/)];
  // `units: gal` has two words, but is a statement.
  if (!words.some((word) => /[:=]$/.test(word))) ways.push(words);
  return ways.find((names) => names.length === count);
}

const TIME_UNIT = String.raw`(?:m|milli|[uµμ]|micro|n|nano)?s(?:ec(?:ond)?s?)?|min(?:ute)?s?|[km]?hz|k?sps`;
const PREFIXES: [RegExp, number][] = [
  [/^min/, 60],
  [/^([uµμ]|micro)/, 1e-6],
  [/^m/, 1e-3],
  [/^n/, 1e-9],
  [/^k/, 1e3],
];

/** A labelled number, with its unit before or after it. */
function labelled(label: string, text: string): RegExpExecArray | null {
  return new RegExp(
    `(?<![a-z])(?:${label})(?:[ _]*[([]?(${TIME_UNIT})\\b[)\\]]?)?[ \\t=:,;"]*${NUMBER_PATTERN} *(?:(${TIME_UNIT})\\b)?`,
    'i',
  ).exec(text);
}

/** The unit decides between a step and a rate, whatever the label: people write "sampling rate 5 ms". */
function stepOf(match: RegExpExecArray | null, usual: string): number | undefined {
  if (!match) return undefined;
  const unit = (match[1] ?? match[3] ?? usual).toLowerCase();
  const [value, factor] = [Number(firstNumber(match[2])), PREFIXES.find(([prefix]) => prefix.test(unit))?.[1] ?? 1];
  return /hz|sps/.test(unit) ? 1 / (value * factor) : Number((value * factor).toPrecision(15));
}

/** What the lines above a table say of all its columns. */
export function statedIn(titles: readonly string[]): { unit?: string; dt_s?: number; count?: number; scale?: number } {
  const text = titles.map((title) => title.slice(0, 400)).join('\n');
  const units = [
    ...text.matchAll(
      /(?:\b(?:units?|unidad(?:es)?|unit[àée]s?|einheit|birim)(?![a-z])(?: +(?:of|in|are|is)\b| *[:=,;\t])?|\bac[ce]\S*(?: +\w+){0,2}?(?: +[ie]n\b| *(?=[([]))) *[(["]?([^\s,;()[\]"]+)/gi,
    ),
  ];
  const known = units
    .map(([, unit]) => unit.replace(/\.$/, ''))
    .find((unit) => isUnit(unit, false) && !SECONDS.test(unit) && unit !== 'in');
  const step = labelled(
    'dt|delta[ _]?t|time[ _]?(?:step|increment|interval)|sampl(?:e|ing)[ _](?:interval|period)|intervalo de muestreo',
    text,
  );
  const rate = labelled('sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|fs|(?:tasa|frecuencia) de muestreo', text);
  // `4684 0.01` alone on a line: the number of samples and their step.
  const bare = /^[\s"]*([1-9]\d+)[\s,;"]+(0?[.,]\d+)[\s,;"]*$/m.exec(text);
  return {
    unit:
      known ?? /\b(?:units?|unidad(?:es)?|unit[àée]s?|einheit|birim) *[:=] *(?!s\b|se[cg])([^\s,;"]+)/i.exec(text)?.[1],
    dt_s: stepOf(step ?? rate, step ? 's' : 'hz') ?? firstNumber(bare?.[2]),
    count: numberAfter('\\bnpts|number of (?:points|samples|data)', text) ?? firstNumber(bare?.[1]),
    scale: scaleIn(text),
  };
}

/** `scale factor: 0.01`, or a ratio such as `3920/6182761`. */
function scaleIn(text: string): number | undefined {
  const label = '(?:scal(?:e|ing)|conversion|calibration)[ _]?factor|factor de escala|multiplier|scale(?= *[:=])';
  const [, above, below = '1'] =
    new RegExp(`\\b(?:${label})[ \\t=:,;"]*${NUMBER_PATTERN}(?: *(?:\\(\\w+\\))? */ *${NUMBER_PATTERN})?`, 'i').exec(
      text,
    ) ?? [];
  return above ? Number(firstNumber(above)) / Number(firstNumber(below)) : undefined;
}
