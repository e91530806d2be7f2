import type { Command } from 'commander';
import { FIT_FILES } from '../../apps/fit/files.js';
import { columns, log, print, printJson, say } from '../terminal.js';

interface Flags {
  model: string[];
  json?: boolean;
  out?: string;
}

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
    .option('--out <dir>', `write ${FIT_FILES.join(', ')} there`)
    .addHelpText('after', HELP)
    .action(fit);
}

async function fit(path: string, { model: models, json, out }: Flags): Promise<void> {
  const { rivals, faults } = await (await import('../../apps/fit/run.js')).fitFiles(path, models, out);
  const tables = await import('../../apps/fit/tables.js');
  const results = rivals.flat();
  for (const { measure, model, warnings } of results)
    for (const warning of warnings) log.warn(`${measure} by ${model.name}: ${warning}`);
  for (const fault of faults) say(`error: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
  if (results.length === 0) return;

  if (json) printJson(results);
  else {
    for (const group of rivals) print([columns(tables.comparison(group)), ...tables.remarks(group), ''].join('\n'));
    print(tables.hashes(results).join('\n'));
  }
  if (out !== undefined) say(`wrote ${FIT_FILES.join(', ')} in ${out}`);
}
