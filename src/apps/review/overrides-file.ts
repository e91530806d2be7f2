import { existsSync } from 'node:fs';
import { isMap, isSeq, parseDocument, type Document, type YAMLMap, type YAMLSeq } from 'yaml';
import { writeWhole } from '../../archive/write-whole.js';
import { toJson, type Override } from '../../core/api.js';
import { UsageError } from '../../core/errors.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { readTextFile } from '../../core/text/file.js';
import { matchOverrides } from '../../ingest/overrides/match.js';
import { readOverrides } from '../../ingest/overrides/read.js';
import type { WrittenOverrides } from '../../ingest/overrides/schema.js';
import { Vocabulary } from '../../ingest/overrides/vocabulary.js';
import { Decisions } from './decisions.js';
import { rewrite } from './rewrite.js';

const NEW_FILE = `# An analyst's decisions, for "groundline run --overrides". Edit freely: "groundline review" keeps comments.
version: 1
overrides:
`;

type Jobs = Parameters<typeof matchOverrides>[1];

interface Parsed {
  text: string;
  readonly document: Document;
  readonly overrides: Map<string, readonly Override[]>;
  /** The entries of the file, by `keyOf`. */
  readonly nodes: Map<string, YAMLMap[]>;
}

const keyOf = ({ record, channel }: Override) => toJson([record, channel]);

/** The overrides file, as it is on disk at each call: a person may be editing it too. */
export class OverridesFile {
  private readonly vocabulary: Vocabulary;
  private parsed?: Parsed;

  constructor(
    readonly path: string,
    private readonly pipeline: Pipeline,
    private readonly jobs: Jobs,
    private readonly warn: (message: string) => void,
  ) {
    if (!/\.ya?ml$/i.test(path))
      throw new UsageError(
        `--overrides ${path}: the review writes YAML, so name a .yaml file. The decisions that the run used are copied into it`,
      );
    this.vocabulary = new Vocabulary(pipeline);
  }

  /** What it says of each recording, as `run` reads it. */
  read(): ReadonlyMap<string, readonly Override[]> {
    return this.current().overrides;
  }

  /** Adds those of these overrides whose recording or channel has no entry yet. Returns how many that were. */
  adopt(overrides: readonly Override[]): number {
    const { nodes, overrides: known } = this.current();
    const changes = new Map<string, Override[]>();
    const added = overrides.filter((override) => !nodes.has(keyOf(override)));
    for (const override of added) {
      const { record } = override;
      changes.set(record, [...(changes.get(record) ?? known.get(record) ?? []), override]);
    }
    if (added.length > 0) this.save(changes);
    return added.length;
  }

  /** Replaces the overrides of these recordings. An entry that is emptied stays, so that `adopt` does not fill it again. */
  save(changes: ReadonlyMap<string, readonly Override[]>): void {
    const parsed = this.current();
    const { document, overrides, nodes } = parsed;
    // Until the file is written, the document is ahead of it.
    this.parsed = undefined;
    for (const [record, given] of changes) {
      const [before, after] = [overrides.get(record) ?? [], given].map(
        (list) => new Map(new Decisions(list).overrides(record).map((override) => [keyOf(override), override])),
      );
      for (const [key, { channel }] of new Map([...before, ...after])) {
        if (toJson(before.get(key)) === toJson(after.get(key))) continue;
        if (!nodes.has(key)) nodes.set(key, [append(document, { record, channel })]);
        rewrite(document, nodes.get(key)!, after.get(key) ?? {}, this.vocabulary);
      }
      overrides.set(record, [...after.values()]);
    }
    parsed.text = document.toString({ lineWidth: 0 });
    writeWhole(this.path, parsed.text);
    this.parsed = parsed;
  }

  private current(): Parsed {
    const found = existsSync(this.path) ? readTextFile(this.path) : '';
    const isBlank = !/^\s*[^#\s]/m.test(found);
    const text = isBlank ? (found && `${found.trimEnd()}\n`) + NEW_FILE : found;
    if (this.parsed?.text === text) return this.parsed;

    const { matched, warnings } = matchOverrides(
      isBlank ? [] : readOverrides(this.path, this.pipeline, this.warn),
      this.jobs,
    );
    warnings.forEach((warning) => this.warn(warning));
    const overrides = new Map<string, Override[]>();
    for (const override of matched)
      overrides.set(override.record, [...(overrides.get(override.record) ?? []), override]);

    const document = parseDocument(text, { merge: true });
    const items = (document.get('overrides') as YAMLSeq | undefined)?.items ?? [];
    const written = ((document.toJS() as WrittenOverrides).overrides ?? []).map(({ record, channel }, index) => ({
      record: String(record).trim(),
      channel: String(channel ?? '').trim() || undefined,
      index,
    }));
    const nodes = new Map<string, YAMLMap[]>();
    for (const entry of matchOverrides(written, this.jobs).matched as typeof written) {
      const node = items[entry.index];
      if (isMap(node)) nodes.set(keyOf(entry), [...(nodes.get(keyOf(entry)) ?? []), node]);
    }
    return (this.parsed = { text, document, overrides, nodes });
  }
}

function append(document: Document, entry: Override): YAMLMap {
  const old = document.get('overrides', true) as { comment?: string; commentBefore?: string };
  if (!isSeq(old)) {
    const commentBefore = [old.commentBefore, old.comment].filter(Boolean).join('\n') || undefined;
    document.set('overrides', Object.assign(document.createNode([]), { commentBefore }));
  }
  const list = document.get('overrides') as YAMLSeq;
  if (list.items.length === 0) list.flow = false;
  const node = document.createNode(entry) as YAMLMap;
  list.add(node);
  return node;
}
