import type { Dataset, Group } from 'h5wasm/node';
import { checked, hdf5, type Library } from './library.js';

/** Text is stored as UTF-8 of any length, and `ascii` in the fixed-length form that ASDF demands of ids. */
export type Attributes = Readonly<Record<string, string | number | bigint | { ascii: string } | undefined>>;

export interface Entry {
  /** Without the leading slash. Missing groups are made. */
  readonly path: string;
  /** Text is stored as an array of int8. Without data, the entry is a group. */
  readonly data?: Float64Array | Int32Array | Uint8Array | string;
  readonly shape?: number[];
  readonly attributes?: Attributes;
}

export const ASDF_ROOT = { file_format: { ascii: 'ASDF' }, file_format_version: { ascii: '1.0.3' } };

const DTYPES = { Int8Array: '<b', Uint8Array: '<B', Int32Array: '<i', Float64Array: '<d' };
const CHUNK_LENGTH = 2 ** 16;

/** Writes a whole file. The same entries give the same bytes. `gzip` is a level from 0, for none, to 9. */
export async function writeHdf5(path: string, root: Attributes, entries: readonly Entry[], gzip = 0): Promise<void> {
  const library = await hdf5();
  const write = () => {
    const file = new library.File(path, 'w');
    try {
      setAttributes(library, file, root);
      fill(library, file, entries, gzip);
    } finally {
      file.close();
    }
  };
  // HDF5 stamps each dataset with the time. Nothing else runs before the clock is put back.
  const { now } = Date;
  Date.now = () => 0;
  try {
    checked('the volume could not be written', write, true);
  } finally {
    Date.now = now;
  }
}

function fill(library: Library, file: Group, entries: readonly Entry[], gzip: number): void {
  const groups = new Map([['', file]]);
  const split = (path: string) => [path.slice(0, Math.max(0, path.lastIndexOf('/'))), path.replace(/.*\//, '')];
  const groupAt = (path: string): Group => {
    const [parent, name] = split(path);
    const group = groups.get(path) ?? groupAt(parent).create_group(name);
    groups.set(path, group);
    return group;
  };
  for (const { path, data, shape, attributes = {} } of entries) {
    if (data === undefined) {
      setAttributes(library, groupAt(path), attributes);
      continue;
    }
    const [parent, name] = split(path);
    const values = typeof data === 'string' ? new Int8Array(new TextEncoder().encode(data).buffer) : data;
    const isPacked = gzip > 0 && !shape && values.length > 1;
    const dataset = groupAt(parent).create_dataset({
      name,
      data: values,
      shape: shape ?? [values.length],
      dtype: DTYPES[values[Symbol.toStringTag]],
      ...(isPacked && { chunks: [Math.min(values.length, CHUNK_LENGTH)], compression: 'gzip', compression_opts: gzip }),
    });
    setAttributes(library, dataset, attributes);
  }
}

function setAttributes({ Module, dtype_to_metadata }: Library, target: Group | Dataset, attributes: Attributes): void {
  // A volume has a thousand texts, and `create_attribute` would work their type out anew for each.
  const text = { ...dtype_to_metadata('S'), shape: [], maxshape: null };
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') Module.create_vlen_str_attribute(target.file_id, target.path, name, [value], text);
    else if (typeof value === 'number') target.create_attribute(name, value, [], '<d');
    else if (typeof value === 'bigint') target.create_attribute(name, BigInt64Array.of(value), [], '<q');
    else if (value) target.create_attribute(name, value.ascii, [], `A${value.ascii.length}`);
  }
}
