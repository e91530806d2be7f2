import type { OptionFile } from '../core/api.js';
import { expect } from '../signal/expect.js';
import { readTable, type Table, type TableRow } from './table.js';

const CM_PER_UNIT = { cm: 1, mm: 0.1, m: 100 };

/** Reads a table whose key columns may go by any of several sets of names. The error names the first set. */
export function readTableBy({ text, name }: OptionFile, choices: readonly string[][]): [Table, keys: string[]] {
  expect.text({ text, name });
  expect.list({ choices });
  const errors: unknown[] = [];
  for (const keys of choices) {
    try {
      return [readTable(text, name, keys), keys];
    } catch (error) {
      errors.push(error);
    }
  }
  // A fault below the header shows that the header was found, and so is the real one.
  throw errors.find((error) => error instanceof Error && !/: no (column|table)/.test(error.message)) ?? errors[0];
}

/** Gives a row's lengths in cm, from columns such as `east_cm`, `east_mm` or `east_m`. */
export function lengthsIn<Name extends string>(
  table: Table,
  file: string,
  names: readonly Name[],
): (row: TableRow) => Partial<Record<Name, number>> {
  expect.list({ names });
  const columns = names.flatMap((name) => {
    const units = Object.entries(CM_PER_UNIT).filter(([unit]) => table.has(`${name}_${unit}`));
    if (units.length > 1) throw new Error(`${file}: ${name} is there in both ${units[0][0]} and ${units[1][0]}`);
    if (units.length === 0 && table.has(name))
      throw new Error(`${file}: the column "${name}" needs its unit: ${name}_cm, ${name}_mm or ${name}_m`);
    return units.map(([unit, factor]) => ({ name, column: `${name}_${unit}`, factor }));
  });
  if (columns.length === 0)
    throw new Error(
      `${file}: no column of offsets; expected any of ${names.map((name) => `${name}_cm`).join(', ')}, or the same in mm or m`,
    );
  return (row) => {
    const lengths: Partial<Record<Name, number>> = {};
    for (const { name, column, factor } of columns) {
      const value = row.number(column);
      if (value !== undefined) lengths[name] = value * factor;
    }
    return lengths;
  };
}
