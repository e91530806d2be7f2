import { UsageError } from '../../core/errors.js';
import { G_CM_S2 } from '../../core/model/units.js';
import type { TableRow } from '../../toolkit/table.js';
import { between } from './code-spectra.js';
import type { Flatfile } from './flatfile.js';
import type { Settings } from './settings.js';
import { ordinatesOf, type Target } from './target.js';

/** One direction's part of the target. */
export interface Part {
  readonly name: 'horizontal' | 'vertical';
  readonly target_g: readonly number[];
}

/** Which columns of a pool are held to which ordinates of the target. */
export class Layout {
  /** The pool's periods within the range, and the range's ends. */
  readonly periods_s: readonly number[];
  readonly parts: readonly Part[];
  /** The least mean PGA, where there is such a rule. It is the last of a record's values. */
  readonly pga_g?: number;
  /** Each way to take a row: for each part, the prefixes of the columns to average. */
  readonly ways: readonly (readonly (readonly string[])[])[];
  readonly notes: string[] = [];
  private readonly columns = new Map<string, [period_s: number, name: string][]>();

  constructor(file: Flatfile, target: Target, { component, periods_s: [from, to] }: Settings) {
    for (const name of file.columns) {
      const [, prefix, whole, fraction] = /^(\w+?)_t(\d+)_(\d+)$/i.exec(name) ?? [];
      if (prefix) this.columnsOf(prefix).push([Number(`${whole}.${fraction}`), name]);
    }
    for (const list of this.columns.values()) list.sort(([a], [b]) => a - b);
    const hasAxes = this.columnsOf('U').length > 0;
    const pair = hasAxes ? ['U', 'V'] : ['rotD50'];
    if (!hasAxes && (component === 'pairs' || component === 'all'))
      this.notes.push("The pool has no spectra of single horizontals, so a pair's spectrum is its RotD50.");
    const singles = target.isVertical ? [[['W']]] : [[['U']], [['V']]];
    this.ways = { pairs: [[pair]], all: [[pair, ['W']]], single: singles }[component as string] ?? [[[component]]];
    for (const prefix of this.ways.flat(2)) {
      const periods = this.columnsOf(prefix).map(([T]) => T);
      if (periods.length === 0) throw new UsageError(`the pool has no spectral columns such as ${prefix}_T1_000`);
      if (from < periods[0] || to > periods.at(-1)!)
        throw new UsageError(`the pool's spectra run from ${periods[0]} to ${periods.at(-1)} s, not ${from} to ${to}`);
    }
    const inner = this.columnsOf(this.ways[0][0][0]).flatMap(([T]) => (T > from && T < to ? T : []));
    this.periods_s = [from, ...inner, to];
    this.parts = this.ways[0].map(([prefix]) => ({
      name: prefix === 'W' ? 'vertical' : 'horizontal',
      target_g: ordinatesOf(target, this.periods_s, prefix === 'W'),
    }));
    this.pga_g = target.isVertical ? undefined : target.pga_g;
  }

  get shaped(): number {
    return this.parts.length * this.periods_s.length;
  }

  /** A row's values over the target's. Undefined if it lacks one. */
  valuesOf(row: TableRow, way: readonly (readonly string[])[]): Float64Array | undefined {
    const average_g = (prefixes: readonly string[], of: (prefix: string) => number) =>
      prefixes.reduce((sum, prefix) => sum + of(prefix), 0) / prefixes.length / G_CM_S2;
    const values = this.parts.flatMap(({ target_g }, k) =>
      this.periods_s.map((T, p) => average_g(way[k], (prefix) => this.ordinate(row, prefix, T)) / target_g[p]),
    );
    if (this.pga_g)
      values.push(average_g(way[0], (prefix) => Math.abs(row.number(`${prefix}_pga`) ?? NaN)) / this.pga_g);
    return values.every((value) => value > 0) ? Float64Array.from(values) : undefined;
  }

  private ordinate(row: TableRow, prefix: string, T: number): number {
    const columns = this.columnsOf(prefix);
    const next = columns.findIndex(([period_s]) => period_s >= T);
    const point = (i: number) => [columns[i][0], row.number(columns[i][1]) ?? NaN];
    return columns[next][0] === T ? point(next)[1] : between(point(next - 1), point(next), T);
  }

  private columnsOf(prefix: string): [number, string][] {
    const key = prefix.toLowerCase();
    if (!this.columns.has(key)) this.columns.set(key, []);
    return this.columns.get(key)!;
  }
}
