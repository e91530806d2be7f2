import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../archive/write-whole.js';
import { UsageError } from '../../core/errors.js';
import type { StoredFit } from '../../plugins/shaking/stored-fit.js';
import { FIT_FILES } from './files.js';
import { fitTable } from './fit-table.js';
import { readFitTable, readModels } from './inputs.js';
import * as tables from './tables.js';

/** Fits each model to a table. `rivals` groups the fits by measure. With `out`, it also writes them there. */
export async function fitFiles(
  path: string,
  modelPaths: readonly string[],
  out?: string,
): Promise<{ rivals: StoredFit[][]; faults: string[] }> {
  const models = readModels(modelPaths);
  const table = readFitTable(path, models);
  if (out !== undefined) checkSpared([path, ...modelPaths], out);
  const { rivals, faults } = fitTable(table, models);
  const results = rivals.flat().map(({ result }) => result);
  if (out !== undefined && results.length > 0) {
    const { page } = await import('./page.js');
    const contents: Record<(typeof FIT_FILES)[number], string | Uint8Array> = {
      'fit.json': `${JSON.stringify(results, undefined, 2)}\n`,
      'coefficients.csv': tables.coefficientsCsv(results),
      'residuals.csv': tables.residualsCsv(rivals.flat(), table.has),
      'fit.html': page(rivals, faults),
    };
    for (const file of FIT_FILES) writeWhole(join(out, file), contents[file]);
  }
  return { rivals: rivals.map((fits) => fits.map(({ result }) => result)), faults };
}

function checkSpared(inputs: readonly string[], out: string): void {
  const targets = FIT_FILES.map((file) => join(out, file)).filter(existsSync);
  const input = inputs.find((one) => targets.some((target) => realpathSync(target) === realpathSync(one)));
  if (input) throw new UsageError(`the results would overwrite ${input}; choose another --out`);
}
