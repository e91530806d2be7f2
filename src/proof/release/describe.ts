import { join } from 'node:path';
import { buildCatalogue } from '../../archive/catalogue/build.js';
import { CATALOGUE } from '../../archive/catalogue/catalogue.js';
import { fieldsIn, query } from '../../archive/catalogue/query.js';
import { reading } from '../../archive/catalogue/sqlite.js';
import type { SiteReader } from '../../archive/catalogue/tables.js';
import type { Value } from '../../archive/catalogue/where.js';
import type { RunFile } from '../../archive/run-file.js';
import { toJson } from '../../core/json.js';
import { GRADES } from '../../core/model/grade.js';
import type { Lock } from '../lock.js';
import { changesTable, type Change } from './changes.js';
import { dataciteXml } from './datacite.js';
import type { Draft } from './draft.js';
import { indexPage, SHOWN } from './index-page.js';
import { CHANGES, DATACITE, INDEX, LOCK, MANIFEST, OVERRIDES, SIGNATURE, SUMS, type Manifest } from './layout.js';
import { overridesFile, type Survey } from './survey.js';

export interface Description {
  readonly manifest: Manifest;
  readonly run: RunFile;
  readonly found: Survey;
  readonly changes: readonly Change[];
}

/** Adds the files that describe a release to a draft that holds its records and tables. */
export async function describe(draft: Draft, { manifest, run, found, changes }: Description, siteOf: SiteReader) {
  const { pipeline, pipeline_hash, version } = run;
  const lock: Lock = {
    format: 'groundline-lock',
    version: Math.min(version, 2),
    pipeline,
    pipeline_hash,
    readers: found.readers,
  };
  draft.write(LOCK, `${toJson(lock, 2)}\n`);
  draft.write(OVERRIDES, overridesFile(found.overrides));
  draft.write(CHANGES, changesTable(changes));
  draft.write(DATACITE, dataciteXml(manifest, found.credits));
  draft.write(MANIFEST, `${JSON.stringify(manifest, undefined, 2)}\n`);
  await buildCatalogue(draft.path, join(draft.path, CATALOGUE), '', siteOf);
  draft.seal(CATALOGUE);

  const values = largestValues(join(draft.path, CATALOGUE));
  const entries = [...found.files].map(([record, files]) => ({ record, files, values: values.get(record) ?? {} }));
  const files = [...[...draft.sums.keys()].filter((file) => !file.includes('/')).sort(), SUMS, SIGNATURE];
  draft.write(INDEX, indexPage(manifest, { entries, files, credits: found.credits, changes }));
}

/** By recording: of each field that the page shows, the largest or worst value in any component and branch. */
function largestValues(catalogue: string): Map<string, Record<string, Value>> {
  const rows = reading(catalogue, (database) => {
    const names = fieldsIn(database).map(({ name }) => name);
    return query(
      database,
      [],
      Object.values(SHOWN).filter((name) => names.includes(name)),
    );
  });
  const rank = (value: Value = null) =>
    value === null ? -Infinity : typeof value === 'number' ? value : GRADES.findIndex((grade) => grade === value);
  const largest = new Map<string, Record<string, Value>>();
  for (const row of rows) {
    const known = largest.get(String(row.record)) ?? row;
    for (const [name, value] of Object.entries(row)) if (rank(value) > rank(known[name])) known[name] = value;
    largest.set(String(row.record), known);
  }
  return largest;
}
