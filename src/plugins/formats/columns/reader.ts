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

export const columnsReader = defineReader({
  name: 'columns',
  version: '1',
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
    },
  },
  create: (_, { layout, wrapped, decimal }) => ({
    detect: (file) => !PROSE.test(file.name) && isTable(file.headText()),
    read(file) {
      const stored = withoutSizeRows(readTable(file, decimal));
      const stamp = readTitleStamp(stored.titles.join('\n'));
      const { count = stamp?.count, unit } = statedIn(stored.titles);
      if (stamp) return readOwn(sound(stored, count), stamp);
      const isWrapped = wrapped || (stored.columns.length > 1 && count === stored.alongRows().values.length);
      const table = isWrapped ? { ...stored, columns: [stored.alongRows()], width: 1, raggedAt: undefined } : stored;
      const found = layoutOf(table, file.name, layout, unit);
      return 'skipped' in found ? found : readPlain(sound(table, count), found, file.name);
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

function readPlain(table: Table, { time, motions }: Layout, fileName: string): Contents {
  const stated = statedIn(table.titles);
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
    warnings: [...table.warnings, ...(isNamed || motions.length === 1 ? [] : [unnamed])],
    samples: () => values,
  }));
  const isShort = steps.times_s && motions.some(({ values }) => values.length !== time?.values.length);
  if (isShort) throw new Error('its times are uneven, and its columns differ in length');
  return { traces };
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
