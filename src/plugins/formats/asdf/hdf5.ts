import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type * as H5 from 'h5wasm/node';
import { checked, hdf5, type Library } from './library.js';
import { isLzf, readLzf } from './lzf.js';

const SIGNATURE = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1');
const MAX_DATASET_BYTES = 2 ** 28;

export const isHdf5 = (head: Uint8Array): boolean => SIGNATURE.equals(head.subarray(0, SIGNATURE.length));

/** A group or a dataset of an open file. */
export class Node {
  constructor(
    private readonly library: Library,
    private readonly entity: H5.Group | H5.Dataset,
  ) {}

  /** Undefined if any level of the path is missing. */
  child(path: string): Node | undefined {
    const { library, entity } = this;
    const [name, ...rest] = path.split('/');
    if (!(entity instanceof library.Group) || /^\.?$/.test(name)) return undefined;
    const found = this.read(() => entity.get(name));
    if (!(found instanceof library.Group || found instanceof library.Dataset)) return undefined;
    const node = new Node(library, found);
    return rest.length > 0 ? node.child(rest.join('/')) : node;
  }

  /** Like `child`, for what must be there. */
  at(path: string): Node {
    const node = this.child(path);
    if (!node) throw new Error(`the volume lacks ${this.entity.path.replace(/\/$/, '')}/${path}`);
    return node;
  }

  names(): string[] {
    const { library, entity } = this;
    return entity instanceof library.Group ? this.read(() => entity.keys()) : [];
  }

  /** Strings and numbers; an array of one counts as its element. */
  attributes(): Record<string, string | number | bigint | undefined> {
    const { entity } = this;
    const names = this.read(() => Object.keys(entity.attrs));
    return Object.fromEntries(
      names.flatMap((name) => {
        const stored: unknown = this.read(() => entity.get_attribute(name, false));
        const value = typeof stored === 'object' && stored ? (stored as unknown[])[0] : stored;
        const isPlain = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
        return isPlain ? [[name, value]] : [];
      }),
    );
  }

  get isDataset(): boolean {
    return this.entity instanceof this.library.Dataset;
  }

  get shape(): readonly number[] {
    return this.read(() => this.dataset.shape) ?? [];
  }

  get isInteger(): boolean {
    return this.read(() => this.dataset.metadata.type) === 0;
  }

  numbers(): Float64Array {
    const values = this.values();
    if (values instanceof Float64Array) return values;
    const isWide = values instanceof BigInt64Array || values instanceof BigUint64Array;
    return isWide ? Float64Array.from(values, Number) : new Float64Array(values as Int32Array);
  }

  text(): string {
    const { buffer, byteOffset, byteLength } = this.values();
    return new TextDecoder().decode(new Uint8Array(buffer, byteOffset, byteLength)).replace(/\0[^]*/, '');
  }

  /** As they are stored. */
  values(): ArrayBufferView {
    const { path } = this.entity;
    const { size, total_size, type, virtual_sources } = this.read(() => this.dataset.metadata);
    if (type > 1 || virtual_sources?.length) throw new Error(`${path} is not a plain array of numbers`);
    if (!(size * total_size <= MAX_DATASET_BYTES))
      throw new Error(`${path} is over the limit of 256 MiB for a dataset`);
    if (total_size > 0 && this.read(() => isLzf(this.dataset))) return readLzf(this.dataset);
    const values = total_size === 0 ? new Float64Array() : this.read(() => this.dataset.value);
    if (!ArrayBuffer.isView(values)) throw new Error(`${path} is not a plain array of numbers`);
    return values;
  }

  private get dataset(): H5.Dataset {
    if (this.entity instanceof this.library.Dataset) return this.entity;
    throw new Error('a group stands where a dataset should');
  }

  private read<T>(action: () => T): T {
    return checked(`${this.entity.path} is corrupt or cannot be decoded`, action);
  }
}

export interface OpenFile {
  readonly root: Node;
  close(): void;
}

export function openHdf5(library: Library, path: string): OpenFile {
  checkLength(path);
  const file = checked('the HDF5 file is corrupt', () => new library.File(path, 'r'), true);
  if (file.file_id < 0n) throw new Error('the HDF5 file is corrupt');
  const close = () => {
    try {
      checked('', () => file.close());
    } catch {
      // Only a file that has already failed cannot be closed, and that first error is the one to report.
    }
  };
  return { root: new Node(library, file), close };
}

export async function withHdf5<T>(path: string, use: (root: Node) => T): Promise<T> {
  const file = openHdf5(await hdf5(), path);
  try {
    return use(file.root);
  } finally {
    file.close();
  }
}

/** The superblock states where the file ends (HDF5 File Format Specification, II.A). */
function checkLength(path: string): void {
  const head = Buffer.alloc(64);
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    readSync(descriptor, head);
    if (!isHdf5(head)) throw new Error('it is not an HDF5 file');
    const [widthAt, endAt] = head[8] < 2 ? [13, 40 + 4 * head[8]] : [9, 28];
    const expected = head[widthAt] === 8 ? head.readBigUInt64LE(endAt) : 0n;
    if (size < head.length) throw new Error(`the HDF5 file is truncated: it has only ${size} bytes`);
    if (size < expected) throw new Error(`the HDF5 file is truncated: it has ${size} of its ${expected} bytes`);
  } finally {
    closeSync(descriptor);
  }
}
