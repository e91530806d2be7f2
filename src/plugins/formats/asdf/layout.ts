import { changes } from '../../../archive/differences.js';
import { messageOf } from '../../../core/errors.js';
import { sha256 } from '../../../toolkit/index.js';
import { withHdf5, type Node } from './hdf5.js';

/** The first group, dataset or attribute in which a volume departs from the one that was expected. */
export function layoutDifference(expected: string, found: string): Promise<string | undefined> {
  return withHdf5(expected, (root) => snapshot(root)).then((wanted) =>
    withHdf5(found, (root) => {
      const held = snapshot(root);
      for (const path of new Set([...wanted.keys(), ...held.keys()])) {
        const [a, b] = [wanted.get(path), held.get(path)];
        if (!a || !b) return `${path} was ${a ? 'removed' : 'added'}`;
        if (a.values !== b.values) return `the dataset ${path} was changed`;
        const [change] = changes(path, a.attributes, b.attributes);
        if (change) return change;
      }
      return undefined;
    }),
  );
}

/** Deeper than any volume goes; a link may lead back up the tree. */
const MAX_DEPTH = 6;

type Snapshot = Map<string, { attributes: object; values?: string }>;

function snapshot(node: Node, path = '', into: Snapshot = new Map()): Snapshot {
  const names = path.split('/').length > MAX_DEPTH ? [] : node.names();
  into.set(path || '/', { attributes: node.attributes(), values: names.length > 0 ? undefined : digestOf(node) });
  for (const name of names) snapshot(node.at(name), `${path}/${name}`, into);
  return into;
}

function digestOf(node: Node): string {
  try {
    return sha256(node.numbers());
  } catch (error) {
    // An empty group, or a dataset that cannot be read.
    return messageOf(error);
  }
}
