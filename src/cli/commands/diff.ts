import type { Command } from 'commander';
import { INSTALLED } from '../../apps/installed.js';
import { diffPaths } from '../../proof/diff.js';
import { tallyOf, type Change } from '../../proof/release/changes.js';
import { print, printJson } from '../terminal.js';

const SHOWN = 30;
/** The summary stands for these, unless all is asked for. */
const DETAILS = ['steps', 'records', 'results'];

export function define(command: Command): void {
  command
    .summary('show how two records, output folders or releases differ')
    .description(
      'Shows which recordings differ, why, and by how much; and which options and versions do, as "A -> B". ' +
        'Exits 0 if nothing differs, and 1 otherwise.',
    )
    .argument('<a>', 'a record, an output folder or a release')
    .argument('<b>', 'another of the same kind')
    .option('--all', 'list every step and value that differs too')
    .option('--json', 'print the summary and every difference')
    .action(async (a: string, b: string, { all, json }: { all?: boolean; json?: boolean }) => {
      const differences = await diffPaths(a, b, INSTALLED);
      process.exitCode = Object.keys(differences).length > 0 ? 1 : 0;
      if (json) return printJson(differences);
      const { changes = [], ...kinds } = differences;
      const sections = Object.entries(kinds).filter(([kind]) => all || changes.length === 0 || !DETAILS.includes(kind));
      const listed = ([title, lines]: [string, string[]]) => [
        title[0].toUpperCase() + title.slice(1),
        ...(all || lines.length <= SHOWN
          ? lines
          : [...lines.slice(0, SHOWN), `and ${lines.length - SHOWN} more; --all lists them`]),
      ];
      const summary = changes.length > 0 ? [[`Recordings: ${tallyOf(changes)}`, ...changes.map(lineOf)]] : [];
      print([...summary, ...sections.map(listed)].map((lines) => lines.join('\n  ')).join('\n\n') || 'No differences.');
    });
}

function lineOf({ record, change, cause, pga_change_cm_s2, pgv_change_cm_s, pd_change_cm }: Change): string {
  const shift = (name: string, value: number | undefined, unit: string) =>
    value ? `${name} ${value > 0 ? '+' : ''}${Number(value.toPrecision(3))} ${unit}` : [];
  const shifts = [
    shift('PGA', pga_change_cm_s2, 'cm/s2'),
    shift('PGV', pgv_change_cm_s, 'cm/s'),
    shift('offset', pd_change_cm, 'cm'),
  ].flat();
  return `${record}: ${change}${shifts.length > 0 ? ` (${shifts.join(', ')})` : ''}: ${cause}`;
}
