// Changes entries of an overrides file in place, and leaves the rest as its author wrote it.
import { isDeepStrictEqual } from 'node:util';
import { isMap, isNode, isScalar, visit, type Document, type Node, type YAMLMap } from 'yaml';
import type { Override } from '../../core/api.js';
import type { Vocabulary } from '../../ingest/overrides/vocabulary.js';

/**
 * Makes the entries `nodes`, all for one recording or channel, say what `wanted` says. Settings that this pipeline has
 * no use for stay, as do the author's spellings. The comment of a line that goes moves above its entry.
 */
export function rewrite(
  document: Document,
  nodes: readonly YAMLMap[],
  wanted: Omit<Override, 'record'>,
  vocabulary: Vocabulary,
): void {
  const missing = new Map<string, unknown>([
    ...Object.entries(wanted.set ?? {}).flatMap(([step, options]) =>
      Object.entries(options).map(([name, value]) => [`${step}.${name}`, value] as const),
    ),
    ...Object.entries(wanted.labels ?? {}),
  ]);
  const put = (map: YAMLMap, key: unknown, value: unknown) => {
    const node: unknown = map.get(key, true);
    if (value === undefined) map.delete(key);
    else if (!isScalar(node) || typeof node.value !== typeof value) map.set(key, document.createNode(value));
    // Without `source` and the digits that it had, a number is written as it now is.
    else if (node.value !== value)
      Object.assign(node, { value, source: undefined, minFractionDigits: undefined, format: undefined });
  };
  const revise = (parent: YAMLMap, key: unknown, prefix = ''): void => {
    const map: unknown = parent.get(key, true);
    if (!isMap(map)) return void parent.delete(key);
    for (const pair of [...map.items]) {
      const name = prefix + String(pair.key);
      if (isMap(pair.value) && !name.includes('.')) {
        revise(map, pair.key, `${name}.`);
        continue;
      }
      const meant = vocabulary.meaningsOf(name, '').map(({ step, name }) => (step ? `${step}.${name}` : name));
      if (meant.length === 0) continue;
      const values = meant.map((setting) => missing.get(setting));
      const value = values.every((other) => isDeepStrictEqual(other, values[0])) ? values[0] : undefined;
      put(map, pair.key, value);
      if (value !== undefined) for (const setting of meant) missing.delete(setting);
    }
    if (map.items.length === 0) parent.delete(key);
  };

  const last = nodes[nodes.length - 1];
  const before = nodes.map(commentsOf);
  for (const node of nodes) {
    spellOut(document, node);
    for (const field of ['set', 'labels']) revise(node, field);
  }
  for (const [name, value] of missing) {
    const field = name.includes('.') ? 'set' : 'labels';
    if (!last.has(field)) last.set(field, document.createNode({}));
    put(last.get(field) as YAMLMap, name, value);
  }
  for (const [i, node] of nodes.entries()) {
    for (const field of ['decision', 'reason'] as const) put(node, field, node === last ? wanted[field] : undefined);
    const after = commentsOf(node);
    const lost = before[i].filter((comment) => !after.includes(comment));
    if (lost.length > 0) node.commentBefore = [node.commentBefore ?? [], lost].flat().join('\n');
  }
}

/** Replaces the aliases that lead into or out of an entry by what they stand for, so that no other entry changes with it. */
function spellOut(document: Document, entry: YAMLMap): void {
  const own = new Set<unknown>();
  let isShared = false;
  visit(entry, {
    Node(_, node) {
      own.add(node);
      isShared ||= 'source' in node && !isScalar(node) ? true : node.anchor !== undefined;
    },
  });
  if (!isShared) return;
  visit(document, {
    Alias(_, alias) {
      const source = alias.resolve(document);
      if (!source || !(own.has(alias) || own.has(source))) return undefined;
      return Object.assign(document.createNode(source.toJS(document)), { comment: alias.comment });
    },
  });
  visit(entry, {
    Map(_, map) {
      const merge = map.items.find(({ key }) => isScalar(key) && key.source === '<<');
      if (!merge) return;
      const merged = map.toJS(document) as Record<string, unknown>;
      map.items.splice(map.items.indexOf(merge), 1);
      for (const [key, value] of Object.entries(merged)) if (!map.has(key)) map.set(key, document.createNode(value));
    },
  });
}

function commentsOf(root: Node): string[] {
  const comments: string[] = [];
  visit(root, (_, node) => {
    if (isNode(node)) comments.push(...[node.commentBefore, node.comment].flatMap((comment) => comment || []));
  });
  return comments;
}
