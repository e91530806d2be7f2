import { messageOf, UsageError } from '../../core/errors.js';
import { readTextFile } from '../../core/text/file.js';
import { readTable, type Table, type TableRow } from '../../toolkit/table.js';

/** A flat-file in ESM's columns, under their names of 2018 whichever spelling it has. */
export interface Flatfile extends Pick<Table, 'columns' | 'has'> {
  /** Parsed a part at a time, since a large file's cells would not fit in memory. */
  rows(): Iterable<TableRow>;
}

/** The longest text that V8 can hold. */
const MAX_BYTES = 500 * 2 ** 20;
const PART_CHARACTERS = 2 ** 21;
const KEY_COLUMN = 'station_code';

/** What ESM has renamed since 2018, besides the case. `hounsing` is its own spelling. */
const RENAMED: Readonly<Record<string, string>> = {
  esm_event_id: 'event_id',
  isc_event_id: 'ISC_ev_id',
  usgs_event_id: 'USGS_ev_id',
  ingv_event_id: 'INGV_ev_id',
  emsc_event_id: 'EMSC_ev_id',
  z_top: 'es_z_top',
  proximity: 'proximity_code',
  housing: 'housing_code',
  hounsing: 'housing_code',
  installation: 'installation_code',
  vs30_m_s: 'vs30_m_sec',
  vs30_m_s_wa: 'vs30_m_sec_WA',
  late_triggered_event_01: 'late_triggered_flag_01',
};

export function readFlatfile(path: string): Flatfile {
  const text = readTextFile(path, MAX_BYTES);
  const headerAt = text.search(new RegExp(`^[^#\\n]*${KEY_COLUMN.replace('_', '[_ -]')}`, 'im'));
  const head = text.slice(0, headerAt < 0 ? PART_CHARACTERS : endOfRow(text, headerAt, headerAt));
  const { columns, has } = readTable(head, path, [KEY_COLUMN]);
  const synonyms = new Map(
    Object.entries(RENAMED).flatMap(([recent, old]): [string, string][] =>
      has(recent) === has(old) ? [] : [has(old) ? [recent, old] : [old, recent]],
    ),
  );
  const nameOf = (column: string) => synonyms.get(column) ?? column;
  return {
    columns: [...columns, ...synonyms.keys()],
    has: (column) => has(nameOf(column)),
    *rows() {
      for (let [start, skipped] = [head.length, 0]; start < text.length;) {
        const part = text.slice(start, endOfRow(text, start, start + PART_CHARACTERS));
        const lines = skipped;
        const placed = (message: string) =>
          message.startsWith(`${path}:`)
            ? path + message.slice(path.length).replace(/^:(\d+)/, (_, line: string) => `:${Number(line) + lines}`)
            : message;
        const placing = <T>(read: () => T): T => {
          try {
            return read();
          } catch (error) {
            throw new UsageError(placed(messageOf(error)));
          }
        };
        for (const row of placing(() => readTable(head + part, path, [KEY_COLUMN]).rows)) {
          yield {
            where: placed(row.where),
            text: (column) => row.text(nameOf(column)),
            number: (column) => placing(() => row.number(nameOf(column))),
          };
        }
        start += part.length;
        skipped += occurrences(part, '\n');
      }
    },
  };
}

const occurrences = (text: string, mark: string) => text.split(mark).length - 1;

/** The end of the first line from `from` on that is not within quotes. A stray quote cannot make it run far. */
function endOfRow(text: string, start: number, from: number): number {
  const after = (at: number) => text.indexOf('\n', at) + 1 || text.length;
  let end = after(from);
  let quotes = occurrences(text.slice(start, end), '"');
  for (let lines = 0; quotes % 2 === 1 && lines < 100; lines++, end = after(end))
    quotes += occurrences(text.slice(end, after(end)), '"');
  return end;
}
