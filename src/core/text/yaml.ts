import { Lexer, LineCounter, isAlias, isMap, isNode, isScalar, isSeq, parseDocument, type Document } from 'yaml';
import { UsageError, messageOf } from '../errors.js';
import { keepText, unquoted } from './scalars.js';
import { check, failOn, type Locate, type Path, type Schema } from './schema.js';

export interface YamlFile<T> {
  readonly value: T;
  readonly locate: Locate;
}

const MAX_ALIASES = 100;
const MAX_DEPTH = 64;
const MAX_COLLECTIONS = 250_000;

/** JSON would turn .nan and .inf into null, which means a default; as text, the schema refuses them. */
export const spellNonFinite = (_key: string, item: unknown) =>
  typeof item === 'number' && !Number.isFinite(item) ? String(item) : item;

/** Reads YAML and checks it against a schema, filling in defaults. Each error gives file, line and column. */
export function readYaml<T>(written: string, file: string, schema: Schema): YamlFile<T> {
  // Text that was copied from a page has no-break spaces after its keys.
  const text = written.replace(/^([ -]*\w+:)\u00a0/gm, '$1 ');
  checkNesting(text, file);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'error' });
  const at = (offset: number) => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${line}:${col}`;
  };
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const hint =
      fault.code === 'DUPLICATE_KEY' ? `; "${/^[^:\n]*/.exec(text.slice(fault.pos[0]))?.[0]}" is a duplicate key` : '';
    throw new UsageError(`${at(fault.pos[0])}: ${fault.message}${hint}`);
  }

  keepText(document, schema);
  let value: unknown;
  try {
    // Through JSON, which refuses an alias that contains itself and unshares the others.
    value = JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: MAX_ALIASES }) ?? null, spellNonFinite));
  } catch (error) {
    throw new UsageError(`${file}: its aliases cannot be expanded: ${messageOf(error).split('\n')[0]}`);
  }
  if (value === null) throw new UsageError(`${file}: the file is empty`);
  value = unquoted(value, schema);
  const locate: Locate = (path, key) => at(offsetOf(document, path, key));
  failOn(check(schema, value, locate));
  return { value: value as T, locate };
}

/** The parser takes a kilobyte for each bracket, so a file of little else is refused before it starts. */
function checkNesting(text: string, file: string): void {
  const tooDeep = new UsageError(`${file}: its lists and mappings are nested more than ${MAX_DEPTH} deep`);
  if (new RegExp(`^ *(?:[-?] +){${MAX_DEPTH + 1}}`, 'm').test(text)) throw tooDeep;
  let [depth, count] = [0, 0];
  for (const token of new Lexer().lex(text)) {
    if (token === ']' || token === '}') depth = Math.max(0, depth - 1);
    if (token !== '[' && token !== '{') continue;
    if (++depth > MAX_DEPTH) throw tooDeep;
    if (++count > MAX_COLLECTIONS)
      throw new UsageError(`${file}: it is over the limit of ${MAX_COLLECTIONS} lists and mappings in brackets`);
  }
}

/** Where the value at `path`, or its key, starts; failing that, the nearest thing around it. */
function offsetOf(document: Document, path: Path, wantKey = false): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const [depth, part] of path.entries()) {
    if (isAlias(node)) node = node.resolve(document);
    if (isMap(node)) {
      const pair = node.items.find(({ key }) => isScalar(key) && String(key.value) === String(part));
      node = wantKey && depth === path.length - 1 ? pair?.key : (pair?.value ?? pair?.key);
    } else {
      node = isSeq(node) ? node.items[Number(part)] : undefined;
    }
    if (isNode(node) && node.range) offset = node.range[0];
  }
  return offset;
}
