import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Trail } from '../core/trail/trail.js';
import { published } from '../ingest/stations/service-tables.js';
import { parseTrailFile, TRAIL_FILE_ENDING, type TrailFile } from '../ingest/trail-files.js';
import { BatchFiles } from './batch-files.js';
import { FolderInventory } from './inventory.js';
import { RecordVerifier } from './record.js';
import { exported } from './stored.js';
import { attempt, verdictOf, type Verdict } from './verdict.js';

const RECORDS = 'records/';
/** What people keep beside their results. */
const NO_RESULT = /^(overrides[^/]*\.(ya?ml|csv)|[^/]*\.lock\.json)$/i;

/** Verifies an output folder: each record, then the files of the whole batch, and then whatever else is there or gone. */
export class FolderVerifier {
  private tables?: BatchFiles;

  constructor(
    private readonly path: string,
    private readonly records: RecordVerifier,
    private readonly files = new FolderInventory(path),
  ) {}

  async *verdicts(): AsyncGenerator<Verdict> {
    const { files } = this;
    const { ending } = this.records.installation.volumes;
    const ids = [...files.left].flatMap((file) => {
      const own = [ending, TRAIL_FILE_ENDING].find((one) => file.endsWith(one));
      return own && posix.dirname(file) === 'records' ? file.slice(RECORDS.length, -own.length) : [];
    });
    for (const id of [...new Set([...ids, ...(files.receiptIds ?? [])])].sort()) yield* this.recording(id);
    const tables = this.tablesOf();
    const verdicts = tables
      ? await tables.verdicts()
      : [verdictOf(this.path, {}, { detail: 'it has no run.json, and no record' })];
    yield* this.leftovers(tables);
    yield* verdicts;
  }

  private tablesOf(trail?: Trail): BatchFiles | undefined {
    const { run, claim } = this.files;
    const definition = run?.pipeline ?? (claim?.definition && published(claim.definition)) ?? trail?.pipeline;
    return (this.tables ??= definition && new BatchFiles(this.files, definition, this.records));
  }

  private async *recording(id: string): AsyncGenerator<Verdict> {
    const { files, records } = this;
    const [volume, trailFile] = [records.installation.volumes.ending, TRAIL_FILE_ENDING].map(
      (ending) => RECORDS + id + ending,
    );
    const verdicts: Verdict[] = [];
    let trail: Trail | undefined;
    if (files.has(volume)) {
      const { trail: own, verdict } = await records.verifyFile(this.at(volume), files.take(volume));
      trail = own;
      verdicts.push(verdict);
    }
    const beside = files.has(trailFile) ? await this.exports(trailFile, verdicts) : undefined;
    trail ??= beside;
    const source = files.has(volume) ? this.at(volume) : undefined;
    const isProven = verdicts.length > 0 && verdicts.every(({ reproduced }) => reproduced);
    if (trail && isProven) verdicts.push(...(await this.otherFiles(trail, source)));
    await this.tablesOf(trail)?.add(id, trail, source, verdicts);
    yield* verdicts;
  }

  private trailIn(file: string): (TrailFile & { path: string }) | undefined {
    try {
      return { ...parseTrailFile(readFileSync(this.at(file), 'utf8'), file), path: this.at(file) };
    } catch {
      return undefined;
    }
  }

  /** Adds a verdict for each file that a trail file lists, and returns its trail. */
  private async exports(trailFile: string, verdicts: Verdict[]): Promise<Trail | undefined> {
    const { files } = this;
    const [listed, beside] = [files.take(trailFile), this.trailIn(trailFile)];
    if (listed.holds === false || !beside)
      verdicts.push(verdictOf(this.at(trailFile), { holds: false, detail: listed.detail ?? 'it is damaged' }, {}));
    for (const name of Object.keys(beside?.files ?? {}).sort()) {
      const file = RECORDS + name;
      const intact = files.take(file);
      verdicts.push(
        beside && files.has(file)
          ? await this.records.verify(exported(this.at(file), beside), intact)
          : verdictOf(this.at(file), intact, {}),
      );
    }
    return beside?.trail;
  }

  /** What the recording's writers make besides, which no trail lists. */
  private async otherFiles(trail: Trail, volume?: string): Promise<Verdict[]> {
    const { files, records } = this;
    const [rerun, verdicts] = [await records.rerunOf(trail.pipeline), [] as Verdict[]];
    const { outcome } = await records.replayed(trail, volume);
    for (const use of trail.pipeline.write.filter((one) => one.use !== records.installation.volumes.writer)) {
      const failure = await attempt(async () => {
        const { illustrates, version } = rerun.pluginOf(use);
        for (const file of illustrates ? [] : await rerun.write(use, outcome)) {
          if (files.left.has(file) || (!files.has(file) && !files.hasList && version === use.version)) {
            const intact = files.take(file);
            const check = files.has(file) ? rerun.compare(use, file, this.at(file), intact) : {};
            verdicts.push(verdictOf(this.at(file), intact, { detail: 'the same file', ...check }));
          }
        }
        return { holds: true };
      });
      if (failure.holds === false) verdicts.push(verdictOf(this.at(RECORDS + trail.recording), {}, failure));
    }
    return verdicts;
  }

  /** No writer has made these again. */
  private *leftovers(tables?: BatchFiles): Generator<Verdict> {
    for (const file of [...this.files.left]) {
      const [isListed, path] = [this.files.isListed(file), this.at(file)];
      const intact = this.files.take(file);
      if (!isListed && (NO_RESULT.test(file) || this.files.isGiven(file))) continue;
      if (!this.files.hasList && tables?.excuses(file)) continue;
      if (!isListed && !file.startsWith(RECORDS))
        yield verdictOf(path, {}, { detail: 'no run wrote it, so nothing can check it; keep it outside the folder' });
      else if (intact.holds === false) yield verdictOf(path, intact, {});
      else if (!tables?.excuses(file))
        yield verdictOf(path, intact, tables?.obstacle ?? { detail: 'no trail and no writer accounts for it' });
    }
  }

  private at(file: string): string {
    return join(this.path, file);
  }
}
