import { defineReader, type InputFile, type Trace } from '../../../core/api.js';
import {
  endsInsideNumber,
  firstNumber,
  isBlank,
  Lines,
  numberedLines,
  openingLines,
  positiveField,
  startIn,
  timeIn,
  toNumber,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { textIn } from '../shared/code-page.js';
import { axisNamed, cellsIn } from '../shared/labelled.js';
import { JST_H, KIK_NET } from './nied.js';

const NAMES = /^[\s"#]*Time[\s,;"]+RelativeTime/i;
/** The time of day, and the time from the first sample. */
const TIME_COLUMNS = 2;

export const knetCsvReader = defineReader({
  name: 'knet-csv',
  version: '1',
  summary: "NIED's K-NET and KiK-net CSV.",
  richness: 1,
  create: () => ({
    detect: (file) => /^#\s*(K-NET|KiK-net) CSV/im.test(openingLines(file, 1)),
    read: (file) => ({ traces: tracesOf(file) }),
  }),
});

function tracesOf(file: InputFile): Trace[] {
  const text = textIn(file, 'shift_jis');
  const lines = Lines.of(text);
  const header = lines.before(NAMES).head();
  const [titles, firstRow] = lines.startingAt(NAMES, 'the line "#Time,RelativeTime(s)"').head(2);
  if (!firstRow) throw new Error('it holds no samples after its header; it may be truncated');
  /** Each line of names has its values on the line below. */
  const below = (names: RegExp) => {
    const at = header.findIndex((line) => names.test(line));
    return at < 0 ? [] : cellsIn(header.at(at + 1));
  };
  const [origin, ...source] = below(/^#\s*Origin ?Time/i);
  const [station = '', ...place] = below(/^#\s*Code/i);
  const [latitude_deg, longitude_deg, depth_km, magnitude] = source.map(firstNumber);
  const [north, east, ...heights_m] = place.map(firstNumber);
  const dt_s = 1 / positiveField(firstNumber(below(/^#\s*SamplingFreq/i).at(0)), 'SamplingFrequency');
  const duration_s = firstNumber(below(/^#\s*DurationTime/i).at(0));
  const names = cellsIn(titles).slice(TIME_COLUMNS);
  const columns = columnsOf(text.split('\n'), names.length, dt_s);
  const time_ns = timeIn(origin, undefined, JST_H);
  const [low_m, high_m] =
    heights_m.length > 1 ? heights_m.toSorted((a = 0, b = 0) => a - b) : [undefined, heights_m.at(0)];

  return names.map((title, i) => {
    const [, name = title, unit] = /^(.*?)\s*\((.*)\)/.exec(title) ?? [];
    const [isArray, isBorehole] = [names.length > 3, names.length > 3 && i < 3];
    const axis = axisNamed(/^[1-6]$/.test(name) ? KIK_NET[Number(name) - 1] : name);
    const depth_m = low_m === undefined || high_m === undefined ? undefined : high_m - low_m;
    return heldTo(
      { duration_s },
      {
        network: 'BO',
        station,
        location: isArray ? (isBorehole ? '01' : '02') : '',
        ...axis,
        start_ns: startIn(cellsIn(firstRow)[0], undefined, JST_H),
        dt_s,
        count: columns[i].length,
        unit,
        history: 'unprocessed',
        site: {
          latitude_deg: north,
          longitude_deg: east,
          ...(isBorehole
            ? { housing: 'borehole', elevation_m: low_m, depth_m }
            : { housing: 'free-field', elevation_m: high_m }),
        },
        event: { time_ns, latitude_deg, longitude_deg, depth_km, magnitude, magnitude_type: 'Mj' },
        header: numberedLines(header),
        warn: { ...axis.warn, ...unread(['origin time', origin, time_ns]) },
        samples: () => Float64Array.from(columns[i]),
      },
    );
  });
}

/** Each row's time is checked, since a row that was lost would shift all that follow. */
function columnsOf(lines: readonly string[], count: number, dt_s: number): number[][] {
  if (endsInsideNumber(lines.slice(-9))) throw new Error('it ends inside a number; it may be truncated');
  const columns = Array.from({ length: count }, (): number[] => []);
  let [rows, first_s] = [0, undefined as number | undefined];
  for (let at = lines.findIndex((line) => NAMES.test(line)) + 1; at < lines.length; at++) {
    if (isBlank(lines[at])) continue;
    const cells = cellsIn(lines[at].replace(/[\s,;]+$/, '')).slice(1);
    const [time_s, ...values] = cells.map((cell) => toNumber(cell.replace(',', '.').replace('−', '-')));
    if (time_s === undefined || values.length !== count || values.includes(undefined))
      throw new Error(`line ${at + 1} is "${lines[at].slice(0, 60)}"; expected a date, a time and ${count} samples`);
    if (!(Math.abs(time_s - (first_s ??= time_s) - rows++ * dt_s) < 0.75 * dt_s))
      throw new Error(`line ${at + 1} is at ${time_s} s, which does not follow from the rows above and the rate`);
    values.forEach((value, i) => columns[i].push(Number(value)));
  }
  return columns;
}
