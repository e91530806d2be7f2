import { COMBINE, type Condition, type Model, type Range } from '../../plugins/shaking/model-schema.js';
import { sameName, siteTerm } from '../../plugins/shaking/stored-fit.js';
import type { Table, TableRow } from '../../toolkit/table.js';
import { unfitnessIn } from './fitness.js';
import { amplitudeColumns } from './inputs.js';
import type { Observation } from './regression/fit.js';

export interface Used extends Observation {
  readonly row: TableRow;
  readonly magnitude: number;
}

export interface Unused {
  readonly cause: string;
  /** The user did not ask for this, and may not expect it. */
  readonly warns?: boolean;
}

export const isUsed = (fate: Used | Unused): fate is Used => 'row' in fate;

const SIGNED_PEAK = /^([UVW]|F[NP])_(pg[avd]|pd)$/i;
const NO_NAME = /^(|na|n\/a|#n\/a|nan|null|-)$/i;
/** Beyond these, a number is a mark for "unknown", such as -999, or is in another unit. */
const LIMITS = { magnitude: { min: -5, max: 10 }, distance: { min: 0, max: 20_040 } };

/** What a model makes of each row of the table, for one measure. */
export function readRows(table: Table, model: Model, measure: string): (Used | Unused)[] {
  const columns = amplitudeColumns(model, measure);
  const { magnitude: magnitudes = {}, distance: distances = {}, ...others } = model.select ?? {};
  const conditions = Object.entries(others);
  const [magnitudeOf, distanceOf] = (['magnitude', 'distance'] as const).map((key) => numberReader(model, key));
  const [spellEvent, spellSite] = [speller(), speller()];
  const screens = columns.map((column) => unfitnessIn(column, model));
  const empty = (column: string | string[]) => ({ cause: `no ${[column].flat().join(' or ')}` });

  return table.rows.map((row) => {
    const unmet = conditions.find(([column, condition]) => !meets(row, column, condition));
    if (unmet) return { cause: `not selected by ${unmet[0]}` };
    const [magnitude, distance_km] = [magnitudeOf(row, magnitudes as Range), distanceOf(row, distances as Range)];
    if (magnitude === undefined) return empty(model.magnitude);
    if (!within(magnitude, magnitudes as Range)) return { cause: 'not selected by magnitude' };
    if (distance_km === undefined) return empty(model.distance);
    if (!within(distance_km, distances as Range)) return { cause: 'not selected by distance' };
    const unnamed = [model.event, model.site].find((column) => column && NO_NAME.test(row.text(column)));
    if (unnamed) return empty(unnamed);
    const unfit = screens.map((unfitness) => unfitness(row)).find(Boolean);
    if (unfit) return { cause: unfit, warns: true };

    const amplitudes = columns.map((column) => amplitudeOf(row, column, model.signed));
    if (amplitudes.some(Number.isNaN)) return empty(columns[amplitudes.findIndex(Number.isNaN)]);
    if (amplitudes.includes(0))
      return { cause: `a zero amplitude in ${columns[amplitudes.indexOf(0)]}, which has no logarithm`, warns: true };
    return {
      row,
      y: Math.log10(model.combine ? COMBINE[model.combine](amplitudes[0], amplitudes[1]) : amplitudes[0]),
      magnitude,
      m: magnitude - model.reference_magnitude,
      distance_km,
      event: model.event && spellEvent(row.text(model.event)),
      site: model.site && spellSite(siteTerm(row.text(model.site))),
    };
  });
}

const within = (value: number, { min = -Infinity, max = Infinity }: Range) => value >= min && value <= max;

/** Gives names that differ only in case the spelling that came first. */
function speller(): (name: string) => string {
  const spellings = new Map<string, string>();
  return (name) => {
    const key = name.toLowerCase();
    if (!spellings.has(key)) spellings.set(key, name);
    return spellings.get(key)!;
  };
}

function numberReader(model: Model, key: keyof typeof LIMITS) {
  const columns = [model[key]].flat();
  const { min, max } = LIMITS[key];
  return (row: TableRow, selected: Range): number | undefined => {
    for (const column of columns) {
      const value = row.number(column);
      if (value === undefined) continue;
      if (within(value, LIMITS[key]) || !within(value, selected)) return value;
      throw new Error(
        `${row.where}: ${column} is ${value}; expected a ${key} from ${min} to ${max}${key === 'distance' ? ' km' : ''}, or an empty cell`,
      );
    }
    return undefined;
  };
}

/** NaN for an empty cell. */
function amplitudeOf(row: TableRow, column: string, signed: boolean | undefined): number {
  const value = row.number(column) ?? NaN;
  if (value < 0 && !(signed ?? SIGNED_PEAK.test(column)))
    throw new Error(
      `${row.where}: ${column} is ${value}, a negative amplitude. If these are signed peaks, add "signed: true" to the model; if it marks a missing value, empty the cell`,
    );
  return Math.abs(value);
}

function meets(row: TableRow, column: string, condition: Condition): boolean {
  const text = row.text(column);
  const isAmong = (values: Condition) =>
    [values].flat().some((value) => sameName(String(value), text) || (text !== '' && value === numberIn(text)));
  if (typeof condition !== 'object' || Array.isArray(condition)) return isAmong(condition);
  const isBounded = condition.min !== undefined || condition.max !== undefined;
  return !isAmong(condition.not ?? []) && (!isBounded || within(row.number(column) ?? NaN, condition));
}

const numberIn = (text: string) => Number(text.replace(',', '.'));
