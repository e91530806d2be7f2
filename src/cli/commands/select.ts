import type { Command } from 'commander';
import { verdictOn } from '../../apps/select/rules.js';
import type { SelectOptions } from '../../apps/select/settings.js';
import { UsageError } from '../../core/errors.js';
import { PERIOD_LISTS } from '../../toolkit/periods.js';
import { collect } from '../flags.js';
import { columns, log, print, printJson, say } from '../terminal.js';

const HELP = `
A target is a table of period_s and sa_g or sa_cm_s2, or a YAML file such as:

  code: EC8        # or NTC2018, ASCE7-16, ASCE7-22
  type: 1
  ground: B
  ag_g: 0.25

Without a pool, the command prints the target, at --periods if you list some. See docs/select.md.`;

function numberFor(flag: string) {
  return (text: string): number => {
    const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
    if (text.trim() === '' || !Number.isFinite(value))
      throw new UsageError(`--${flag} is "${text}"; expected a number`);
    return value;
  };
}
const list = (text: string, earlier: string[] = []) => [...earlier, ...text.split(',').map((one) => one.trim())];

export function define(command: Command): void {
  const number = (flag: string, value: string, help: string) =>
    command.option(`--${flag} <${value}>`, help, numberFor(flag));
  command
    .summary('choose and scale a set of records that matches a design spectrum')
    .description('Chooses and scales records whose mean spectrum meets the rules of a code. Exits 1 if no set does.')
    .argument('[pool]', "an output folder, a release, or a flat-file in ESM's columns")
    .requiredOption('--target <file>', "a code's parameters, or a table")
    .option('--out <dir>', 'write set.csv, set.html and the scaled records there')
    .option('--periods <from,to>', "the range to match, in s (default: the code's for T1_s, or 0.15,2)", (text) =>
      list(text).map(numberFor('periods')),
    )
    .option('--component <kind>', 'pairs, single, rotD50, rotD100 or all (default: pairs, or rotD100 for ASCE 7)');
  number('count', 'n', 'the number of records (default: 7, or 11 for ASCE 7)');
  number('max-scale', 'factor', 'the most that a record is scaled, up or down (default: 5)');
  number('margin', 'share', 'aim this far within the band, as a share of the target (default: 0)');
  number('per-event', 'n', 'the most records of one earthquake');
  number('pulse-share', 'share', 'the least share of records with a pulse, from 0 to 1');
  number('fling-share', 'share', 'the least share of records with an offset of 5 cm or more');
  number('usable', 'share', 'a record is usable up to this over its high-pass corner (default: 0.8)');
  number('alternatives', 'n', 'how many other sets to offer (default: 2)');
  command
    .option('--where <condition>', "as for find, such as 'Mw>=6'; may be repeated", collect)
    .option('--branch <name>', 'of an archive with several')
    .option('--include <kinds>', 'take what is otherwise left out: bad, buildings, late', list)
    .option('--weigh <what>', 'records: each close and little scaled (default); mean: only their mean')
    .option('--pin <ids>', 'records that must be in the set', list)
    .option('--ban <ids>', 'records that must not', list)
    .option('--without-fling', 'also write the set with its fling taken out')
    .option('--json', 'print the result as an object')
    .addHelpText('after', HELP)
    .action((pool: string | undefined, flags: Flags) =>
      pool === undefined ? printTarget(flags) : select(pool, flags),
    );
}

type Flags = SelectOptions & { json?: boolean };

async function printTarget({ target: path, periods, out }: Flags): Promise<void> {
  if (out !== undefined)
    throw new UsageError('name the pool to select from: an output folder, a release or a flat-file');
  const { ordinatesOf, readTarget } = await import('../../apps/select/target.js');
  const target = readTarget(path);
  const [first, last] = (target.isVertical ? target.vertical : target.horizontal)!.span_s;
  const periods_s = periods ?? [0, ...PERIOD_LISTS['esm-105']].filter((T) => T >= first && T <= last);
  const rows = ordinatesOf(target, periods_s).map((sa_g, i) => `${periods_s[i]},${Number(sa_g.toPrecision(10))}`);
  print(['period_s,sa_g', ...rows].join('\n'));
}

async function select(pool: string, flags: Flags): Promise<void> {
  const selection = await (await import('../../apps/select/select.js')).selectSet(pool, flags);
  const { set, warnings, written, candidates, left_out } = selection;
  const leftOut = Object.entries(left_out).map(([reason, count]) => `${count} ${reason}`);
  say(`${candidates} candidates. Rows left out: ${leftOut.join(', ') || 'none'}.`);
  if (flags.json) printJson(selection);
  if (!set.complies) {
    process.exitCode = 1;
    say('error: no set was found that complies, so nothing was written. The closest breaks these rules:');
    for (const rule of set.rules.filter(({ holds }) => !holds))
      say(`  ${rule.rule}: found ${rule.found}; ${verdictOn(rule)}`);
    return;
  }
  for (const warning of warnings) log.warn(warning);
  if (written.length > 0) say(`wrote ${written.join(', ')} in ${flags.out}`);
  if (flags.json) return;
  const rows = set.records.map(({ record, axis, scale, misfit }) => [
    record,
    axis ?? '',
    String(scale),
    misfit.toFixed(3),
  ]);
  print(columns([['record', '', 'scale', 'misfit'], ...rows]));
  print(
    `\nMisfit of the mean: ${set.mean_misfit.toFixed(4)}. Of single records, on average: ${set.record_misfit.toFixed(3)}.`,
  );
  for (const rule of set.rules) print(`${rule.rule}: found ${rule.found}; ${verdictOn(rule)}`);
}
