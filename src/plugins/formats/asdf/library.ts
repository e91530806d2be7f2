import { fstatSync, readSync } from 'node:fs';
import type * as H5 from 'h5wasm/node';

// h5wasm, made safe. Left alone it prints its errors and returns wrong values; told to throw, it leaks a descriptor and
// some stack each time. So its error stream is captured, and a call that printed anything has failed.

export type Library = typeof H5;

interface Stream {
  readonly fd: number;
  /** Node's descriptor. */
  readonly nfd: number;
  readonly position: number;
}

type Transfer = (stream: Stream, memory: Int8Array, at: number, length: number, position?: number) => number;

/** The part of Emscripten's file system through which the library reaches the disk. */
interface Files {
  read: Transfer;
  write: Transfer;
  open(path: string, ...rest: unknown[]): unknown;
  ErrnoError: new (code: number) => Error;
}

/** In Emscripten's numbering. */
const EIO = 29;
const HEAP_SIGNATURE = Buffer.from('GCOL\x01\0\0\0');

let loading: Promise<Library> | undefined;
let crashes = 0;
let onRead: ((bytes: Uint8Array) => void) | undefined;
let call: { complaints: string; readonly mayOpen: boolean; refusal?: string } | undefined;

export function hdf5(): Promise<Library> {
  // Under a new address the module runs again, with memory of its own.
  const load = (): Promise<Library> =>
    crashes === 0 ? import('h5wasm/node') : import(`${import.meta.resolve('h5wasm/node')}?${crashes}`);
  return (loading ??= load().then(async (library) => {
    guard((await library.ready).FS as unknown as Files);
    return library;
  }));
}

/** Runs calls of the library, and throws if it complained. `failure` begins the message. */
export function checked<T>(failure: string, action: () => T, mayOpen = false): T {
  const state: typeof call = (call = { complaints: '', mayOpen });
  let thrown: unknown;
  try {
    const result = action();
    if (!state.complaints && !state.refusal) return result;
  } catch (error) {
    thrown = error;
    // A crash may have left the library's memory in any state, so the next file gets a new one.
    if (error instanceof Error && error.name === 'RuntimeError') [loading, crashes] = [undefined, crashes + 1];
  } finally {
    call = undefined;
  }
  // The last entry of HDF5's error stack is the first cause.
  const causes = [...state.complaints.matchAll(/^ *#\d+: .*?\(\): (.*)$/gm)].map(([, cause]) => cause);
  const cause = causes.find((text) => text.startsWith('required filter')) ?? state.refusal ?? causes.at(-1);
  throw new Error(`${failure} (HDF5: ${cause ?? (thrown instanceof Error ? thrown.message : 'unknown fault')})`);
}

/** What the library read last during an action that failed: of a chunk that it cannot decode, the stored bytes. */
export function lastReadOf(action: () => unknown): Buffer | undefined {
  let last: Buffer | undefined;
  onRead = (bytes) => (last = Buffer.from(bytes));
  try {
    checked('', action);
    return undefined;
  } catch (error) {
    if (!String(error).includes('required filter')) throw error;
    return last;
  } finally {
    onRead = undefined;
  }
}

function guard(files: Files): void {
  const [read, write, open] = [files.read.bind(files), files.write.bind(files), files.open.bind(files)];
  const view = (memory: Int8Array, at: number, length: number) =>
    Buffer.from(memory.buffer, memory.byteOffset + at, length);
  const refuse = (reason: string): never => {
    if (call) call.refusal = reason;
    throw new files.ErrnoError(EIO);
  };
  files.write = (stream, memory, at, length, position) => {
    if (stream.fd !== 2 || !call) return write(stream, memory, at, length, position);
    call.complaints += view(memory, at, length).toString();
    return length;
  };
  // Links and external storage can name any file on this machine, which the input's hash would not cover.
  files.open = (path, ...rest) =>
    !call || call.mayOpen ? open(path, ...rest) : refuse('its data lie in another file, which is not read');
  files.read = (stream, memory, at, length, position) => {
    const from = position ?? stream.position;
    const count = read(stream, memory, at, length, position);
    if (stream.fd > 2 && count > 0) onRead?.(view(memory, at, count));
    const isHeap = count >= 16 && HEAP_SIGNATURE.equals(view(memory, at, 8));
    if (isHeap && !isSoundHeap(stream.nfd, from, view(memory, at, 16).readUInt32LE(8))) refuse('damaged global heap');
    return count;
  };
}

/**
 * Whether the objects of a global heap, which holds text attributes, follow one another to its end (HDF5 File Format
 * Specification, III.E). It has no checksum, and the library loops for ever on one that a blank sector has hit.
 */
function isSoundHeap(descriptor: number, position: number, size: number): boolean {
  if (position + size > fstatSync(descriptor).size) return false;
  const heap = Buffer.alloc(size);
  readSync(descriptor, heap, 0, size, position);
  let at = 16;
  while (at + 16 <= size) {
    const [index, length] = [heap.readUInt16LE(at), heap.readUInt32LE(at + 8)];
    // Object 0 is the free space, and counts its own header.
    if (index === 0 && length < 16) return false;
    at += index === 0 ? length : 16 + 8 * Math.ceil(length / 8);
  }
  return at <= size;
}
