import { sha256 } from '../../../toolkit/index.js';
import type { Attributes, Entry } from './hdf5-write.js';
import { withHdf5, type Node } from './hdf5.js';
import { manifestOf } from './manifest.js';

// A volume of format 2 lists a digest of each dataset with its attributes, so that it shows any change by itself.

const DIGESTS = 'AuxiliaryData/Groundline/Digests';
/** Deeper than any volume goes; a link may lead back up the tree. */
const MAX_DEPTH = 6;

interface Item {
  readonly attributes: Readonly<Record<string, string>>;
  /** A digest of its shape and values. A group has none. */
  readonly values?: string;
}

/** HDF5 ends a text at a NUL, and gives it back without a byte-order mark. */
const textOf = (value: Attributes[string]) =>
  (typeof value === 'object' ? value.ascii : String(value)).replace(/^\ufeff|\0[^]*/g, '');

function itemOf(attributes: Attributes, shape?: readonly number[], values?: ArrayBufferView): Item {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return {
    attributes: Object.fromEntries(given.map(([name, value]) => [name, textOf(value)])),
    values: values && `${shape?.join('x')} ${sha256(values)}`,
  };
}

function digestOf({ attributes, values }: Item): string {
  return sha256(
    [
      values,
      ...Object.keys(attributes)
        .sort()
        .flatMap((name) => [name, attributes[name]]),
    ].join('\0'),
  );
}

export function digestsEntry(entries: readonly Entry[]): Entry {
  const digests = entries.map(({ path, data = '', shape, attributes = {} }) => {
    const values = typeof data === 'string' ? Buffer.from(data) : data;
    return [`/${path}`, digestOf(itemOf(attributes, shape ?? [values.length], values))];
  });
  return { path: DIGESTS, data: JSON.stringify(Object.fromEntries(digests)) };
}

function itemsOf(node: Node, path = '', items = new Map<string, Item>()): Map<string, Item> {
  const names = path.split('/').length > MAX_DEPTH ? [] : node.names();
  const attributes = node.attributes();
  items.set(path || '/', node.isDataset ? itemOf(attributes, node.shape, node.values()) : itemOf(attributes));
  for (const name of names) itemsOf(node.at(name), `${path}/${name}`, items);
  return items;
}

/** What has changed in a volume since it was written, by its own digests. Undefined for format 1, which has none. */
export function damageTo(path: string): Promise<string[] | undefined> {
  return withHdf5(path, (root) => {
    const text = root.child(DIGESTS)?.text();
    if (text === undefined) return manifestOf(root)?.version === 1 ? undefined : [`/${DIGESTS} was removed`];
    const digests = new Map(Object.entries(JSON.parse(text) as object));
    const items = itemsOf(root);
    const changed = [...digests].flatMap(([name, digest]) => {
      const item = items.get(name);
      return !item ? `${name} was removed` : digestOf(item) === digest ? [] : `${name} was changed`;
    });
    const isKnown = (name: string, { values, attributes }: Item) =>
      digests.has(name) || ['/', `/${DIGESTS}`].includes(name) || (!values && Object.keys(attributes).length === 0);
    return [...changed, ...[...items].flatMap(([name, item]) => (isKnown(name, item) ? [] : `${name} was added`))];
  });
}

/**
 * The first group, dataset or attribute in which a volume departs from the one that was expected. For a volume of an
 * earlier writer, `corrected` names those that may; and what it lacks has been added since.
 */
export async function layoutDifference(
  expected: string,
  found: string,
  corrected?: readonly string[],
): Promise<string | undefined> {
  const [wanted, held] = [await withHdf5(expected, itemsOf), await withHdf5(found, itemsOf)];
  const counts = (name: string, value: unknown) =>
    !corrected || (value !== undefined && !corrected.includes(name.replace(/.*\//, '')));
  for (const path of new Set([...wanted.keys(), ...held.keys()])) {
    const [a, b] = [wanted.get(path), held.get(path)];
    // Whether the digests fit is the other question.
    if (!counts(path, b) || path === `/${DIGESTS}`) continue;
    if (!a || !b) return `${path} was ${a ? 'removed' : 'added'}`;
    if (a.values !== b.values) return `the dataset ${path} was changed`;
    for (const name of Object.keys({ ...a.attributes, ...b.attributes })) {
      const [was, is] = [a.attributes[name], b.attributes[name]];
      if (was !== is && counts(name, is)) return `${path}: ${name}: ${was ?? 'not set'} -> ${is ?? 'not set'}`;
    }
  }
  return undefined;
}
