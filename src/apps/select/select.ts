import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CHECKSUMS, parseChecksums } from '../../archive/checksums.js';
import { UsageError } from '../../core/errors.js';
import { sha256OfFile } from '../../ingest/blocks.js';
import { choose } from './choose.js';
import { meeting } from './conditions.js';
import { readFlatfile } from './flatfile.js';
import { Layout } from './layout.js';
import { checkOut, replaceOut } from './out-folder.js';
import { poolOf, type Pool } from './pool.js';
import type { RecordSet } from './rules.js';
import type { Selection } from './selection.js';
import { settingsOf, type SelectOptions, type Settings } from './settings.js';
import { alternativesCsv, setCsv, spectraCsv } from './tables.js';
import { readTarget } from './target.js';
import { dipsBetween, warningsOn } from './warnings.js';
import { creditOf, readWaveforms, volumeOf, writeScaled, type Waveforms } from './waveforms.js';

/** Chooses and scales records of an archive, a release or a flat-file. A set that does not comply is never written. */
export async function selectSet(path: string, options: SelectOptions): Promise<Selection> {
  const { out, withoutFling } = options;
  const target = readTarget(options.target);
  const settings = settingsOf(options, target);
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const table = isFolder ? join(path, 'flatfile.csv') : path;
  if (isFolder && !existsSync(table))
    throw new UsageError(
      `${path} has no flatfile.csv; run its pipeline with the stage spectra and the writer flatfile`,
    );
  if (out !== undefined) checkOut(out, [table, options.target]);

  const file = readFlatfile(table);
  const sha256 = sha256OfFile(table);
  checkUnchanged(table, sha256);
  const layout = new Layout(file, target, settings);
  const meets = await meeting(settings.where, file, isFolder ? path : undefined);
  const pool = poolOf(file, layout, settings, target.damping, meets);
  const [set, ...alternatives] = choose(pool.records, layout, target, settings);
  if (!set) throw new Error(tooFew(pool, settings));
  const unpinned = settings.pin.find((id) => !set.records.some(({ record }) => record === id));
  if (unpinned) throw new UsageError(`${unpinned} is pinned, but so are too many others of its earthquake or its site`);

  const warnings = [...layout.notes, ...pool.notes, ...warningsOn(set, pool, target, settings)];
  const selection = {
    ...{ set, alternatives, periods_s: layout.periods_s, warnings },
    ...{ candidates: pool.records.length, left_out: Object.fromEntries(pool.leftOut) },
  };
  if (out === undefined || !set.complies) return { ...selection, written: [] };

  const waveforms = await waveformsOf(set, pool, dirname(table));
  if (waveforms.length === 0) {
    if (withoutFling) throw new UsageError('--without-fling needs waveforms, and the pool has none');
    warnings.push('The pool has no waveforms: fetch these records from its archive, and scale them by these factors.');
  }
  const written = await replaceOut(out, async (scratch) => {
    const scaled =
      waveforms.length > 0 && (await writeScaled(waveforms, join(scratch, 'scaled'), target.title, 'kept'));
    const bare =
      withoutFling && (await writeScaled(waveforms, join(scratch, 'without-fling'), target.title, 'removed'));
    if (scaled) warnings.push(...dipsBetween(scaled, layout, target, settings));
    const { page } = await import('./page.js');
    const files = {
      'set.csv': setCsv(set),
      'spectra.csv': spectraCsv(set, layout),
      'alternatives.csv': alternatives.length > 0 && alternativesCsv(alternatives),
      'set.html': page({
        ...{ selection, target, layout, settings },
        source: `${basename(table)}, SHA-256 ${sha256}`,
        credits: new Map(waveforms.map((one) => [one.chosen.record, creditOf(one)])),
        twins: scaled && bare ? [scaled, bare] : undefined,
      }),
    };
    for (const [name, text] of Object.entries(files)) if (text) writeFileSync(join(scratch, name), text);
  });
  return { ...selection, written };
}

/** Of all the records, or of none where the pool has no volumes. */
async function waveformsOf({ records }: RecordSet, pool: Pool, archive: string): Promise<Waveforms[]> {
  if (!records.some(({ record }) => volumeOf(archive, record))) return [];
  const waveforms: Waveforms[] = [];
  for (const chosen of records) {
    const path = volumeOf(archive, chosen.record);
    if (!path) throw new Error(`the flat-file lists ${chosen.record}, but its volume is missing; --ban leaves it out`);
    const row = pool.records.find(({ listed }) => listed.record === chosen.record && listed.axis === chosen.axis)!;
    waveforms.push(await readWaveforms(path, chosen, row));
  }
  return waveforms;
}

function tooFew({ records, leftOut }: Pool, { count, perEvent }: Settings): string {
  const distinct = (key: 'recording' | 'earthquake') => new Set(records.map((one) => one[key])).size;
  const limit = perEvent < count ? `, with at most ${perEvent} of one earthquake` : '';
  const reasons = [...leftOut].map(([reason, rows]) => `${rows} ${reason}`).join(', ');
  return `no set complies: it needs ${count} records${limit}, and the pool has ${distinct('recording')} from ${distinct('earthquake')} earthquakes. Rows left out: ${reasons || 'none'}`;
}

/** An archive's table must be the one that its run wrote, or the set would comply on paper only. */
function checkUnchanged(table: string, sha256: string): void {
  const list = join(dirname(table), CHECKSUMS);
  const listed = existsSync(list) ? parseChecksums(readFileSync(list, 'utf8')).get(basename(table)) : undefined;
  if (listed !== undefined && listed !== sha256)
    throw new UsageError(
      `${table} has changed since its run wrote it; run again, or select from a copy outside the folder`,
    );
}
