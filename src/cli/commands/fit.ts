import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { writeWhole } from '../../archive/write-whole.js';
import { UsageError } from '../../core/errors.js';
import { columns, log, print, printJson, say } from '../terminal.js';

interface Flags {
  model: string[];
  json?: boolean;
  out?: string;
}

const FILES = ['fit.json', 'coefficients.csv', 'residuals.csv', 'fit.html'] as const;

const HELP = `
  log10 Y = a + b·m + b2·m² + (c + c2·m)·log10 r + k·r + a term for each site class
  m = M − reference_magnitude,  r = √(R² + h²)

A model file names the columns and the terms. A term is free or a fixed number; one left out is zero.

  measure: rotD50_pga
  magnitude: Mw
  distance: epi_dist
  event: event_id          # leave it out for least squares
  reference_magnitude: 6
  terms: {a: free, b: free, c: -1, k: free, h: free}

It may also have combine, site and select: see docs/shaking.md.`;

export function define(command: Command): void {
  command
    .description('fit a ground-motion prediction equation to a flat-file, or to any table')
    .argument('<table>', 'a CSV file with a row for each recording')
    .requiredOption('--model <file>', 'the model; repeat it to compare several', (path, paths: string[] = []) => [
      ...paths,
      path,
    ])
    .option('--json', 'print an array with one object for each measure and model')
    .option('--out <dir>', `write ${FILES.join(', ')} there`)
    .addHelpText('after', HELP)
    .action(fit);
}

async function fit(path: string, { model: modelPaths, json, out }: Flags): Promise<void> {
  const { readFitTable, readModels } = await import('../../apps/fit/inputs.js');
  const models = readModels(modelPaths);
  const table = readFitTable(path, models);
  if (out !== undefined) checkSpared([path, ...modelPaths], out);

  const { fitTable } = await import('../../apps/fit/fit-table.js');
  const tables = await import('../../apps/fit/tables.js');
  const { rivals, faults } = fitTable(table, models);
  const results = rivals.flat().map(({ result }) => result);
  for (const { measure, model, warnings } of results)
    for (const warning of warnings) log.warn(`${measure} by ${model.name}: ${warning}`);
  for (const fault of faults) say(`error: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
  if (results.length === 0) return;

  if (json) printJson(results);
  else {
    for (const fits of rivals) {
      const group = fits.map(({ result }) => result);
      print([columns(tables.comparison(group)), ...tables.remarks(group), ''].join('\n'));
    }
    print(tables.hashes(results).join('\n'));
  }
  if (out === undefined) return;
  const { page } = await import('../../apps/fit/page.js');
  const contents: Record<(typeof FILES)[number], string | Uint8Array> = {
    'fit.json': `${JSON.stringify(results, undefined, 2)}\n`,
    'coefficients.csv': tables.coefficientsCsv(results),
    'residuals.csv': tables.residualsCsv(rivals.flat(), table.has),
    'fit.html': page(rivals),
  };
  for (const file of FILES) writeWhole(join(out, file), contents[file]);
  say(`wrote ${FILES.join(', ')} in ${out}`);
}

function checkSpared(inputs: readonly string[], out: string): void {
  const targets = FILES.map((file) => join(out, file)).filter(existsSync);
  const input = inputs.find((one) => targets.some((target) => realpathSync(target) === realpathSync(one)));
  if (input) throw new UsageError(`the results would overwrite ${input}; choose another --out`);
}
