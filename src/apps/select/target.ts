import { basename } from 'node:path';
import { UsageError } from '../../core/errors.js';
import { MAX_PIPELINE_BYTES } from '../../core/limits.js';
import { G_CM_S2 } from '../../core/model/units.js';
import { readTextFile } from '../../core/text/file.js';
import { readYaml } from '../../core/text/yaml.js';
import { readTable } from '../../toolkit/table.js';
import { asceShape, between, ec8Corners, europeanShape, ntcCorners, type Shape } from './code-spectra.js';
import { COMMON_KEYS, KEYS_OF, TARGET_SCHEMA, type TargetFile } from './target-schema.js';

/** A spectrum to match, with the rules for the mean of a set. */
export interface Target {
  readonly title: string;
  /** What the file gave. */
  readonly parameters?: string;
  readonly horizontal?: Shape;
  readonly vertical?: Shape;
  /** The file asks for the vertical alone. */
  readonly isVertical: boolean;
  /** A fraction of critical. A table states none. */
  readonly damping?: number;
  /** The least and the most that the mean may be, over the target. */
  readonly band: readonly [number, number];
  /** The least mean horizontal PGA. */
  readonly pga_g?: number;
  readonly fewest: number;
  /** With fewer records, a design takes the worst response and not the mean. */
  readonly fewestForMean?: number;
  /** The periods that the code asks for, given the structure's. */
  readonly periods_s?: readonly [number, number];
  /** The code's own combination of the horizontals. */
  readonly combination?: 'rotD100';
}

/** Reads a code's parameters from YAML, or a table of `period_s` and `sa_g` or `sa_cm_s2`. */
export function readTarget(path: string): Target {
  const text = readTextFile(path, MAX_PIPELINE_BYTES);
  const isYaml = /\.(ya?ml|json)$/i.test(path) || /^\s*code\s*:/m.test(text);
  return isYaml ? codeTarget(text, path) : tableTarget(text, path);
}

function codeTarget(text: string, path: string): Target {
  const { value: file, locate } = readYaml<TargetFile>(text, path, TARGET_SCHEMA);
  const { code, component, damping_pct, T1_s } = file;
  const own = Object.values(KEYS_OF[code]).flat();
  const foreign = Object.keys(file).find((key) => ![...COMMON_KEYS, ...own].includes(key));
  if (foreign)
    throw new UsageError(`${locate([foreign], true)}: ${code} has no ${foreign}; it takes ${own.join(', ')}`);
  const common = {
    parameters: Object.entries(file)
      .flatMap(([key, value]) => (key === 'code' ? [] : `${key} ${String(value)}`))
      .join(', '),
    isVertical: component === 'vertical',
    damping: damping_pct / 100,
  };
  const range = (of: (T1_s: number) => [number, number]) => (T1_s === undefined ? undefined : of(T1_s));
  if (code.startsWith('ASCE')) {
    if (common.isVertical || damping_pct !== 5)
      throw new UsageError(`${path}: ASCE 7's spectrum is horizontal and at 5% damping; give any other as a table`);
    const title = `${code.replace('7', ' 7')}, ${file.level ?? 'MCER'}`;
    const rules = { band: [0.9, Infinity], fewest: 11, combination: 'rotD100' } as const;
    return { ...common, ...rules, title, horizontal: asceShape(file), periods_s: range((T) => [0.2 * T, 2 * T]) };
  }
  const isNtc = code === 'NTC2018';
  const [level, upright] = [false, true].map((isVertical) => (isNtc ? ntcCorners : ec8Corners)(file, isVertical));
  if (!(level.TB_s < level.TC_s && level.TC_s < level.TD_s))
    throw new UsageError(`${path}: the corners must rise, but are ${level.TB_s}, ${level.TC_s} and ${level.TD_s} s`);
  return {
    ...common,
    title: isNtc ? 'NTC 2018' : 'EN 1998-1:2004',
    horizontal: europeanShape(level, damping_pct),
    vertical: europeanShape(upright, damping_pct),
    band: [0.9, isNtc ? 1.3 : Infinity],
    pga_g: isNtc ? undefined : level.A_g,
    fewest: 3,
    fewestForMean: 7,
    periods_s: range((T) => (isNtc ? [0.15, Math.max(2, 2 * T)] : [0.2 * T, 2 * T])),
  };
}

/** No design spectrum comes near this, so such a value is in another unit. */
const MAX_G = 20;

function tableTarget(text: string, path: string): Target {
  const table = readTable(text, path, ['period_s']);
  const shapeOf = (prefix: string): Shape | undefined => {
    const [column, other] = [`${prefix}_g`, `${prefix}_cm_s2`].filter(table.has);
    if (other) throw new UsageError(`${path}: give ${column} or ${other}, not both`);
    if (!column) return undefined;
    const byPeriod = new Map<number, number>();
    for (const { where, number } of table.rows) {
      const [T, sa_g] = [number('period_s') ?? NaN, (number(column) ?? NaN) / (column.endsWith('_g') ? 1 : G_CM_S2)];
      if (!(T >= 0 && sa_g > 0))
        throw new UsageError(`${where}: expected a period of 0 or more, and ${column} above 0`);
      if (sa_g > MAX_G) throw new UsageError(`${where}: ${column} is over ${MAX_G} g; is it in another unit?`);
      if ((byPeriod.get(T) ?? sa_g) !== sa_g) throw new UsageError(`${where}: the period ${T} s has two values`);
      byPeriod.set(T, sa_g);
    }
    const points = [...byPeriod].sort(([a], [b]) => a - b);
    if (points.length < 2) throw new UsageError(`${path}: a target needs at least two periods`);
    return {
      span_s: [points[0][0], points[points.length - 1][0]],
      sa_g(T) {
        const next = points.findIndex(([period_s], i) => i > 0 && period_s >= T);
        return between(points[next - 1], points[next], T);
      },
    };
  };
  const [horizontal, vertical] = [shapeOf('sa'), shapeOf('sa_vertical')];
  if (!horizontal && !vertical)
    throw new UsageError(`${path}: no column sa_g or sa_cm_s2. Found: ${table.columns.join(', ')}.`);
  const title = `the spectrum of ${basename(path)}`;
  return { title, horizontal, vertical, isVertical: !horizontal, band: [0.9, 1.3], fewest: 1 };
}

/** The target's ordinates in g. Throws for a period that it does not cover. */
export function ordinatesOf(target: Target, periods_s: readonly number[], isVertical = target.isVertical): number[] {
  const shape = isVertical ? target.vertical : target.horizontal;
  if (!shape)
    throw new UsageError(
      `${target.title} has no ${isVertical ? 'vertical; a table gives it as sa_vertical_g' : 'horizontal'}`,
    );
  const [first, last] = shape.span_s;
  const outside = periods_s.find((T) => !(T >= first && T <= last));
  if (outside !== undefined)
    throw new UsageError(`${target.title} runs from ${first} to ${last} s, and has no value at ${outside} s`);
  return periods_s.map(shape.sa_g);
}
