import { existsSync } from 'node:fs';
import { isMap, isSeq, parseDocument, type Document, type YAMLSeq } from 'yaml';
import { writeWhole } from '../../archive/write-whole.js';
import type { Override } from '../../core/api.js';
import { UsageError } from '../../core/errors.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { readTextFile } from '../../core/text/file.js';
import { matchOverrides } from '../../ingest/overrides/match.js';
import { readOverrides } from '../../ingest/overrides/read.js';
import { Refusal } from './refusal.js';

const NEW_FILE = `# An analyst's decisions, oldest first. Edit freely: "groundline review" only adds to this file.
version: 2
overrides:
`;

type Jobs = Parameters<typeof matchOverrides>[1];

interface Parsed {
  readonly text: string;
  readonly document: Document;
  /** As `run` reads them. */
  readonly overrides: readonly Override[];
  readonly warnings: readonly string[];
}

/** The overrides file, as it is on disk at each call: a person may be editing it too. */
export class OverridesFile {
  private parsed?: Parsed;

  constructor(
    readonly path: string,
    private readonly pipeline: Pipeline,
    private readonly jobs: Jobs,
  ) {
    if (!isYaml(path))
      throw new UsageError(
        `--overrides ${path}: the review writes YAML, so name a new .yaml file. The decisions that the run used are copied into it`,
      );
  }

  read(): Pick<Parsed, 'overrides' | 'warnings'> {
    return this.current();
  }

  append(entries: readonly Override[]): void {
    this.change(
      (document) => {
        const list = listOf(document);
        for (const { record, channel, set, ...rest } of entries) {
          const options = Object.entries(set ?? {}).flatMap(([step, values]) =>
            Object.entries(values).map(([name, value]) => [`${step}.${name}`, value] as const),
          );
          const entry = { record, channel, set: set && Object.fromEntries(options), ...rest };
          list.add(document.createNode(entry, { aliasDuplicateObjects: false }));
        }
      },
      (overrides) => [...overrides, ...entries],
    );
  }

  /** Gives a reason to those parts of a decision that have none. */
  explain(record: string, time: string, reason: string): void {
    this.change((document) => {
      const nodes = listOf(document)
        .items.filter(isMap)
        .filter((node) => {
          const [named] = matchOverrides([{ record: String(node.get('record')) }], this.jobs).matched;
          return named?.record === record && node.get('time') === time && !node.get('reason');
        });
      if (nodes.length === 0) throw new Refusal(409, 'there is no such decision without a reason');
      for (const node of nodes) node.set('reason', reason);
    });
  }

  /** `revised` tells what the overrides then are, which saves reading a long file again. */
  private change(edit: (document: Document) => void, revised?: (overrides: readonly Override[]) => Override[]): void {
    const { document, overrides, warnings } = this.current();
    // Until the file is written, the document is ahead of it.
    this.parsed = undefined;
    edit(document);
    if (document.has('version')) document.set('version', 2);
    const text = document.toString({ lineWidth: 0 });
    writeWhole(this.path, text);
    this.parsed = revised && { text, document, overrides: revised(overrides), warnings };
  }

  private current(): Parsed {
    const found = existsSync(this.path) ? readTextFile(this.path) : '';
    const isBlank = !/^\s*[^#\s]/m.test(found);
    const text = isBlank ? (found && `${found.trimEnd()}\n`) + NEW_FILE : found;
    if (this.parsed?.text === text) return this.parsed;
    const unused: string[] = [];
    const written = isBlank ? [] : readOverrides(this.path, this.pipeline, (warning) => unused.push(warning));
    const { matched, warnings } = matchOverrides(written, this.jobs);
    const document = parseDocument(text, { merge: true });
    return (this.parsed = { text, document, overrides: matched, warnings: [...warnings, ...unused] });
  }
}

export const isYaml = (path: string): boolean => /\.ya?ml$/i.test(path);

function listOf(document: Document): YAMLSeq {
  const old = document.get('overrides', true) as { comment?: string; commentBefore?: string };
  if (!isSeq(old)) {
    const commentBefore = [old.commentBefore, old.comment].filter(Boolean).join('\n') || undefined;
    document.set('overrides', Object.assign(document.createNode([]), { commentBefore }));
  }
  const list = document.get('overrides') as YAMLSeq;
  if (list.items.length === 0) list.flow = false;
  return list;
}
