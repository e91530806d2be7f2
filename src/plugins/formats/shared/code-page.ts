import type { InputFile } from '../../../core/api.js';

const decode = (bytes: Uint8Array, codePage: string) =>
  new TextDecoder(codePage).decode(bytes).replace(/\r\n?/g, '\n').replaceAll('\x1a', '');

/** A file's text, in its agency's code page unless it was saved as Unicode or `read.encoding` names another. */
export function textIn(file: InputFile, codePage: string): string {
  const head = file.headText();
  if (!/[^\0-\x7f]/.test(head)) return file.text();
  const faults = (text: string) => text.split('\ufffd').length - 1;
  const isGuess = head === decode(file.head, 'windows-1252') || faults(head) > faults(decode(file.head, codePage));
  return isGuess ? decode(file.bytes(), codePage) : file.text();
}
