import { defineReader, type InputFile } from '../../../core/api.js';
import { heldTo } from '../shared/claims.js';
import { textIn } from '../shared/code-page.js';
import { describeDyna, dynaClaims, DYNA_LABELS, type DynaHeader } from '../shared/dyna.js';
import { parseColumn, parseNumber, trimCells } from '../shared/numbers.js';

/** Event files, too, may have an `event_name` and an `event_id`, but in lower case. */
const SIGNS = [/^\W{0,8}EVENT_NAME ?:/m, /^\W{0,8}(EVENT_DATE_YYYYMMDD|SAMPLING_INTERVAL_S) *:/im];
const FIELD = /^([A-Za-z][\w/^]*)\s*:(.*)/s;

export const esmReader = defineReader({
  name: 'esm',
  version: '2',
  summary: 'ESM and ITACA ASCII, in every DYNA dialect.',
  labels: DYNA_LABELS,
  richness: 3,
  create: () => ({
    detect: (file) => SIGNS.some((sign) => sign.test(file.headText())),
    read(file) {
      const isWhole = file.size === file.head.length;
      const head = /^\W*NETWORK *: *T[KU]\b/m.test(file.headText()) ? textIn(file, 'windows-1254') : file.headText();
      const found = readHeader(head, isWhole) ?? (isWhole ? undefined : readHeader(file.text(), true));
      if (!found) throw new Error('it holds no samples after its header; it may be truncated');
      const { header, lineCount } = found;
      if (/spectrum/i.test(header.DATA_TYPE ?? '')) return { skipped: 'a response spectrum' };
      const count = parseNumber(header.NDATA ?? '') ?? NaN;
      if (!Number.isInteger(count) || count < 0)
        throw new Error(`NDATA is "${header.NDATA ?? ''}"; expected the number of samples`);
      if (count > file.size / 2)
        throw new Error(`its header claims ${count} samples, but the file has only ${file.size} bytes`);
      const samples = () => parseColumn(narrowBytes(file), lineCount, count);
      return { traces: [heldTo(dynaClaims(header), { ...describeDyna(header, file.name), count, samples })] };
    },
  }),
});

/** The dialects differ in their number of lines, so the header ends where the numbers begin. */
function readHeader(text: string, isWhole: boolean): { header: DynaHeader; lineCount: number } | undefined {
  const header: Record<string, string> = {};
  let lineCount = 0;
  for (const [written, end] of linesOf(text)) {
    if (!end && !isWhole) break;
    const line = unquoted(written);
    const [, key, value] = FIELD.exec(line) ?? [];
    if (key) {
      // ESM 3.0 puts two fields on one line.
      const [own, format] = /^DATABASE_VERSION$/i.test(key) ? value.split(/HEADER_FORMAT:/i) : [value];
      header[key.toUpperCase()] = unquoted(own.replace(/^[\s,;]+/, ''));
      if (format !== undefined) header.HEADER_FORMAT = unquoted(format);
    } else if ('NDATA' in header && parseNumber(line.split(/[\s;]/, 1)[0]) !== undefined) {
      return { header, lineCount };
    }
    lineCount++;
  }
  if (isWhole && /spectrum/i.test(header.DATA_TYPE ?? '')) return { header, lineCount };
  if (isWhole && !('NDATA' in header))
    throw new Error('its header has no NDATA, the number of samples; it may be truncated');
  return undefined;
}

function* linesOf(text: string): Iterable<[line: string, end: string]> {
  for (const [, line, end] of text.matchAll(/([^\n]*)(\n?)/g)) yield [line, end];
}

/** A spreadsheet quotes a cell that holds its separator. */
function unquoted(text: string): string {
  const cell = trimCells(text);
  return cell.startsWith('"') ? trimCells(cell.replace(/"("?)/g, '$1')) : cell;
}

/** Digits are the same bytes in every encoding but UTF-16. */
function narrowBytes(file: InputFile): Uint8Array {
  return file.head.includes(0) ? Buffer.from(file.text()) : file.bytes();
}
