import { defineReader, type Contents, type Trace } from '../../../core/api.js';
import { numberedLines } from '../../../toolkit/index.js';
import { splitName } from '../shared/file-name.js';
import { readTitleStamp, type TitleStamp } from '../shared/stamp.js';
import { timing } from '../shared/times.js';
import { isTable } from './body.js';
import { headingOf, namesIn, statedIn } from './headings.js';
import { layoutOf, type Column, type Layout } from './layout.js';
import { readTable, type Table } from './table.js';

const PROSE = /\.(md|rst|html?|xml|json|ya?ml|py|m|log)$|^(readme|licen[cs]e)/i;
const DAY_S = 86_400;
/** Serial dates of 1933, 2100 and 1970. */
const SERIAL = { from: 12_055, to: 73_051, of1970: 25_569 };

export const columnsReader = defineReader({
  name: 'columns',
  version: '2',
  summary: 'Plain columns and CSV: one to three components, with or without times.',
  richness: 0,
  options: {
    type: 'object',
    properties: {
      layout: {
        type: 'array',
        items: { type: 'string' },
        minItems: 1,
        description: 'A name for each column: time, acc, a direction (E, N, Z, 140deg) or skip. Default: the header.',
      },
      wrapped: {
        type: 'boolean',
        default: false,
        description: 'The file is one series that runs along each row and on into the next.',
      },
      decimal: { enum: ['point', 'comma'], description: 'The decimal mark. Default: what the numbers show.' },
      scale: {
        type: 'number',
        description: "What the samples are multiplied by, to be in their unit. Default: a title's scale factor, or 1.",
      },
    },
  },
  create: (_, { layout, wrapped, decimal, scale }) => ({
    detect: (file) => !PROSE.test(file.name) && isTable(file.headText()),
    read(file) {
      const stored = withoutSizeRows(readTable(file, decimal, wrapped));
      const stamp = readTitleStamp(stored.titles.join('\n'));
      const { count = stamp?.count, unit } = statedIn(stored.titles);
      if (stamp) return readOwn(sound(stored, count), stamp);
      const isWrapped = wrapped || (stored.columns.length > 1 && count === stored.alongRows().values.length);
      const table = isWrapped ? { ...stored, columns: [stored.alongRows()], width: 1, raggedAt: undefined } : stored;
      const found = layoutOf(table, file.name, layout, unit);
      return 'skipped' in found ? found : readPlain(sound(table, count), found, file.name, scale);
    },
  }),
});

/** A first row that counts the others is a title, and so is a step on the row after it. */
function withoutSizeRows(table: Table): Table {
  const [first = new Float64Array(), second] = table.columns.map(({ values }) => values);
  const rows = first.length - first[0];
  const isSize = first[0] >= 10 && (rows === 1 || (rows === 2 && table.columns.length === 1));
  if (!isSize || table.raggedAt) return table;
  const step = rows === 2 ? first[1] : second?.[0];
  return {
    ...table,
    titles: [`NPTS=${first[0]} ${step > 0 && step < 1 ? `DT=${step}` : ''}`, ...table.titles],
    columns: table.columns.map((column) => ({ ...column, values: column.values.slice(rows) })),
  };
}

function sound(table: Table, count: number | undefined): Table {
  if (table.raggedAt)
    throw new Error(
      `line ${table.raggedAt} has another number of cells than the rows above; it may be truncated. ` +
        'If one series runs along the rows, add --set columns.wrapped=true',
    );
  const rows = Math.max(0, ...table.columns.map(({ values }) => values.length));
  if (count !== undefined && count !== rows)
    throw new Error(`it holds ${rows} samples, but its header says ${count}; it may be truncated`);
  return table;
}

/** A file that the `csv` or `xy` writer made. */
function readOwn({ titles, separator, columns, warnings }: Table, stamp: TitleStamp): Contents {
  const fault = columns.find((column) => column.fault)?.fault;
  if (fault) throw new Error(fault);
  const names = namesIn(titles, separator, columns.length);
  if (!names) throw new Error(`no line names its ${columns.length} columns`);
  const traces = names.map(headingOf).flatMap(({ role, unit }, i): Trace[] => {
    return unit && role !== 'time' ? [{ ...stamp, unit, warnings, samples: () => columns[i].values }] : [];
  });
  return { traces, skipped: 'none of its columns has a unit of motion' };
}

function readPlain(table: Table, { time: clock, motions }: Layout, fileName: string, given?: number): Contents {
  const stated = statedIn(table.titles);
  const scale = given ?? stated.scale ?? 1;
  if (scale === 0 || !Number.isFinite(scale))
    throw new Error(`its scale factor is ${scale}; give one with --set columns.scale`);
  // Scaled records, as engineers pass them on, name a factor that has been applied already.
  const scaled = `its samples were multiplied by its title's scale factor; confirm that with --set columns.scale=${scale}, or give 1 if they were scaled already`;
  const time = clock && fromSerialDates(clock);
  const named = splitName(fileName);
  const directions = motions.map(({ direction }) => direction ?? (motions.length === 1 ? named.direction : undefined));
  const isNamed = new Set(directions.map((direction) => direction?.channel).filter(Boolean)).size === motions.length;
  const unnamed = `its columns name no directions, so they are numbered; name them as in --set columns.layout=${time ? 'time,' : ''}${['E', 'N', 'Z'].slice(0, motions.length)}`;
  const steps = (time && stepsOf(time)) ?? { dt_s: stated.dt_s };
  const traces = motions.map(({ unit = stated.unit, values }, i): Trace => ({
    network: '',
    station: named.station,
    location: '',
    ...((isNamed && directions[i]) || { channel: `HN${i + 1}` }),
    start_ns: time?.start_ns,
    ...steps,
    count: values.length,
    unit,
    quantity: 'acceleration',
    history: 'unknown',
    header: numberedLines(table.titles),
    warnings: table.warnings,
    warn: {
      'direction-unknown': !isNamed && motions.length > 1 && unnamed,
      'scale-factor': given === undefined && scale !== 1 && scaled,
    },
    samples: () => (scale === 1 ? values : values.map((value) => value * scale)),
  }));
  const isShort = steps.times_s && motions.some(({ values }) => values.length !== time?.values.length);
  if (isShort) throw new Error('its times are uneven, and its columns differ in length');
  return { traces };
}

/** A spreadsheet counts days from 30 December 1899. As seconds, their steps would be far too short for a recorder. */
function fromSerialDates(column: Column): Column {
  const { values, start_ns } = column;
  const [first, step] = [values[0], (values[values.length - 1] - values[0]) / (values.length - 1)];
  const isDate = first >= SERIAL.from && first < SERIAL.to;
  if (start_ns !== undefined || !(step > 0 && step * DAY_S < (isDate ? 2 : 0.11))) return column;
  const times_s = values.map((days) => (days - first) * DAY_S);
  if (timing(times_s).times_s)
    throw new Error(
      "its times are a spreadsheet's dates, with too few digits to give the step; save them with 11 decimals",
    );
  const first_ms = Math.round((first - SERIAL.of1970) * DAY_S * 1000);
  return { ...column, values: times_s, unit: 's', start_ns: isDate ? BigInt(first_ms) * 1_000_000n : undefined };
}

/** Undefined where the column may be counting rows or milliseconds: no accelerogram has a step of a second. */
function stepsOf({ values, unit, start_ns }: Column): Pick<Trace, 'dt_s' | 'times_s'> | undefined {
  const isDated = start_ns !== undefined;
  if (values.some(Number.isNaN))
    throw new Error(`row ${values.findIndex(Number.isNaN) + 1} of its samples has no time`);
  if (!isDated && unit !== undefined && !/^(m?s|mill)/i.test(unit))
    throw new Error(`its times are in "${unit}"; expected s or ms`);
  const times_s = !isDated && /^m/i.test(unit ?? '') ? values.map((time) => time / 1000) : values;
  const steps = times_s.subarray(1).map((time, i) => time - times_s[i]);
  const usual_s = steps.toSorted()[steps.length >> 1];
  if (unit === undefined && !isDated && usual_s >= 1) return undefined;
  const found = timing(times_s);
  if (found.times_s && steps.filter((step) => step === 0).length > 0.05 * steps.length)
    throw new Error(
      'its times are rounded more coarsely than their step, and no one step fits them all; rows are missing or repeated',
    );
  const isUsual = (step: number) => Math.abs(step / usual_s - 1) < 0.4;
  // Digitised film is uneven throughout. A few odd steps among even ones are lost or repeated rows.
  const odd = steps.findIndex((step) => !isUsual(step));
  if (
    found.times_s &&
    odd >= 0 &&
    steps.filter((step) => Math.abs(step / usual_s - 1) < 0.02).length >= 0.9 * steps.length
  )
    throw new Error(
      `its times go from ${times_s[odd]} to ${times_s[odd + 1]} s, where the step is ${Number(usual_s.toPrecision(6))} s; rows are missing or repeated`,
    );
  return found;
}
