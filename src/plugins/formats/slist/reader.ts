import { defineReader, parseTime, type Trace } from '../../../core/api.js';
import { endsInsideNumber, isBlank, Lines, toNumber } from '../../../toolkit/index.js';

const OPENING = /^[ \t"]*TIMESERIES[ \t]/;
const HEADER =
  /^TIMESERIES\s+(\S+?)[\s,;"]+(\d+) samples[\s,;"]+([\d.,e+-]+) sps[\s,;"]+(\S+?(?: [\d:.]+)?)[\s,;"]+(SLIST|TSPAIR)[\s,;"]+(\w+)[\s,;"]*(.*)/i;

export const slistReader = defineReader({
  name: 'slist',
  version: '1',
  summary: 'SLIST and TSPAIR, the text forms of miniSEED.',
  extensions: ['.slist', '.tspair'],
  create: () => ({
    detect: (file) => /^[ \t"]*TIMESERIES[ \t].{1,100} samples/m.test(file.headText().replaceAll('\u00a0', ' ')),
    read(file) {
      const text = file.text().replaceAll('\u00a0', ' ');
      const all = text.split('\n');
      const starts = all.flatMap((line, i) => (OPENING.test(line.slice(0, 400)) ? i : []));
      const sections = Lines.of(text).sections(OPENING);
      return {
        traces: sections.map((lines, i) => traceOf(lines, all.slice(starts[i] + 1, starts[i + 1]), starts[i] + 2)),
      };
    },
  }),
});

function traceOf(lines: Lines, rows: readonly string[], firstLine: number): Trace {
  const [title] = lines.head(1);
  const [, name, samples, rate, time = '', layout, type, unit] = HEADER.exec(title) ?? [];
  const start_ns = parseTime(time);
  if (start_ns === undefined)
    throw new Error(
      `line ${firstLine - 1} is not "TIMESERIES NET_STA_LOC_CHA, N samples, R sps, TIME, SLIST or TSPAIR, TYPE, UNIT"`,
    );
  const [count, dt_s] = [Number(samples), 1 / Number(rate.replace(',', '.'))];
  const codes = name.replace(/^FDSN:/, '').split('_');
  const isCounts = unit === '' ? /^int/i.test(type) : /^counts?$/i.test(unit);
  return {
    network: codes.length < 4 ? '' : codes[0],
    station: codes.length < 4 ? name : codes[1],
    location: codes.length < 4 ? '' : codes[2],
    channel: codes.slice(3, name.startsWith('FDSN:') ? 6 : 4).join(''),
    start_ns,
    dt_s,
    count,
    unit: isCounts ? 'counts' : unit || undefined,
    history: isCounts ? 'unprocessed' : 'unknown',
    samples: () =>
      /slist/i.test(layout) ? lines.skip(1).samples(count) : readPairs(rows, firstLine, { start_ns, dt_s, count }),
  };
}

/** Each row's time is checked, since a row that was lost would shift all that follow. */
function readPairs(
  rows: readonly string[],
  firstLine: number,
  { start_ns, dt_s, count }: { start_ns: bigint; dt_s: number; count: number },
): Float64Array {
  const present = rows.reduce((sum, row) => sum + Number(!isBlank(row)), 0);
  if (present !== count) throw new Error(`it holds ${present} samples, but its header says ${count}`);
  if (endsInsideNumber(rows.slice(-9))) throw new Error('it ends inside a number; it may be truncated');
  const values = new Float64Array(count);
  let filled = 0;
  rows.forEach((row, i) => {
    if (isBlank(row)) return;
    const [, time = '', cell = ''] =
      /^[\s"]*([\d/-]+[T ][\d:.]+Z?)[\s,;"]+([^\s;"]*[^\s,;"])[\s,;"]*$/.exec(row.slice(0, 200)) ?? [];
    const [time_ns, value] = [parseTime(time), toNumber(cell.replace(',', '.').replace('−', '-'))];
    if (time_ns === undefined || value === undefined)
      throw new Error(`line ${firstLine + i} is "${row.slice(0, 60)}"; expected a time and a number`);
    // The header's rate may be rounded to six digits.
    if (Math.abs(Number(time_ns - start_ns) / 1e9 / dt_s - filled) > 0.5 + 1e-5 * filled)
      throw new Error(`line ${firstLine + i} is at ${time}, which does not follow from the header's start and rate`);
    values[filled++] = value;
  });
  return values;
}
