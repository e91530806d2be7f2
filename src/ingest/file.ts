import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { MAX_FILE_BYTES } from '../core/limits.js';
import { once } from '../core/once.js';
import type { InputFile } from '../core/plugins/reader.js';
import { decodeIn, decodeText } from '../core/text/decode.js';

const HEAD_BYTES = 16 * 1024;

export function diskFile(path: string): InputFile {
  const { size } = statSync(path);
  return inputFile(
    basename(path),
    size,
    () => readFileSync(path),
    () => readHead(path, size),
    path,
  );
}

/** A file inside an archive, or in memory. */
export function memoryFile(name: string, size: number, load: () => Uint8Array): InputFile {
  const bytes = once(load);
  return inputFile(name, size, bytes, () => bytes().subarray(0, HEAD_BYTES));
}

/** The same file, whose text is in this code page unless it is Unicode. */
export function inCodePage(file: InputFile, codePage: string): InputFile {
  const [headText, text] = [once(() => decodeIn(file.head, codePage)), once(() => decodeIn(file.bytes(), codePage))];
  return { ...file, headText, text };
}

function inputFile(
  name: string,
  size: number,
  load: () => Uint8Array,
  loadHead: () => Uint8Array,
  path?: string,
): InputFile {
  if (size >= MAX_FILE_BYTES) throw new Error(`${size} bytes is over the limit of 2 GiB for one file`);
  const [bytes, head] = [once(load), once(loadHead)];
  return {
    name,
    path,
    size,
    get head() {
      return head();
    },
    headText: once(() => decodeText(head())),
    bytes,
    text: once(() => decodeText(bytes())),
  };
}

function readHead(path: string, size: number): Uint8Array {
  const head = Buffer.alloc(Math.min(size, HEAD_BYTES));
  const descriptor = openSync(path, 'r');
  try {
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}
