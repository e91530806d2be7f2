/**
 * Text from bytes, however they were saved: UTF-8 or UTF-16, with or without a byte-order mark, or else
 * Windows-1252. Line ends become `\n`, and DOS's end-of-file mark is dropped.
 */
export const decodeText = (bytes: Uint8Array): string => decodeIn(bytes, undefined);

/** As `decodeText`, where it is known which code page a file that is not Unicode has. */
export function decodeIn(bytes: Uint8Array, codePage: string | undefined): string {
  return decode(bytes, codePage).replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
}

function decode(bytes: Uint8Array, codePage: string | undefined): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    // As a stream, so that the first part of a file may end inside a character.
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, {
      stream: bytes.length > 0 && bytes.length % 1024 === 0,
    });
  } catch {
    if (codePage) return new TextDecoder(codePage).decode(bytes);
    // UTF-8 with a stray byte has more sound characters beyond ASCII than broken ones; a code page has hardly any.
    const lenient = new TextDecoder().decode(bytes);
    const count = (pattern: RegExp) => lenient.slice(0, 2 ** 20).match(pattern)?.length ?? 0;
    return count(/[\x80-\ufffc]/g) > count(/\ufffd/g) ? lenient : new TextDecoder('windows-1252').decode(bytes);
  }
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 8);
  const zerosAt = (parity: number) =>
    start.length === 8 && start.every((byte, i) => (byte === 0) === (i % 2 === parity));
  return zerosAt(1) ? 'utf-16le' : zerosAt(0) ? 'utf-16be' : undefined;
}
