import { UsageError } from '../../core/errors.js';
import { defined, toJson } from '../../core/json.js';
import type { Site } from '../../core/model/station.js';
import { addSeconds, parseTime } from '../../core/model/time.js';
import { advise, nearest } from '../../core/text/suggest.js';
import { readTable, type Table, type TableRow } from '../../toolkit/table.js';
import type { ChannelEntry } from './entry.js';

/** What a list says of a station. A code or a date that is left out stands for any. */
export interface StationRow {
  readonly network: string;
  readonly station: string;
  readonly location?: string;
  /** A channel, or the letters that a sensor's channels start with. */
  readonly channel?: string;
  readonly start_ns?: bigint;
  readonly end_ns?: bigint;
  readonly site: Site;
  /** Of the channel that the row names. */
  readonly sensor?: ChannelEntry;
  /** Of channels, by their last letter. */
  readonly byLetter?: Readonly<Record<string, ChannelEntry>>;
}

const LETTERS = ['1', '2', '3', 'E', 'N'];

/** Each column under its usual names: ESM's, FDSN's and our own. */
const COLUMNS: Readonly<Record<string, readonly string[]>> = {
  network: ['network_code', 'net'],
  station: ['station_code', 'sta', 'code'],
  location: ['location_code', 'loc'],
  channel: ['channel_code', 'cha'],
  start: ['start_date', 'start_time', 'startdate', 'starttime', 'from', 'valid_from'],
  end: ['end_date', 'end_time', 'enddate', 'endtime', 'to', 'valid_to'],
  name: ['station_name', 'site_name', 'sitename'],
  latitude: ['latitude_deg', 'lat', 'st_latitude'],
  longitude: ['longitude_deg', 'lon', 'long', 'st_longitude'],
  elevation: ['elevation_m', 'elev', 'st_elevation'],
  depth: ['depth_m', 'sensor_depth_m'],
  vs30: ['vs30_m_s', 'vs30_m/s', 'vs30_m_sec', 'vs_30'],
  site_class: ['ec8_class', 'ec8_code', 'ec8', 'class'],
  housing: [],
  floor: [],
  azimuth: ['azimuth_deg'],
  dip: ['dip_deg'],
  ...Object.fromEntries(
    LETTERS.map((letter) => letter.toLowerCase()).map((letter) => [
      `azimuth_${letter}`,
      [`azimuth${letter}`, `azimuth_${letter}_deg`, `azimuth_hn${letter}`, `azimuth_h${letter}`],
    ]),
  ),
};

const HOUSINGS = ['free-field', 'borehole', 'building', 'structure'] as const;
const NOTHING = /^(|na|n\/a|#n\/a|nan|null|none|-)$/i;

/** `warn` hears of the columns that are not used. */
export function readStationTable(text: string, file: string, warn: (message: string) => void): StationRow[] {
  // FDSN's text format marks its header as a comment.
  const table = withCodes(text.replace(/^#\s*(?=net\w*\s*[|,;\t])/im, ''), file);
  const heads = new Map<string, string>();
  for (const [name, aliases] of Object.entries(COLUMNS)) {
    const found = [name, ...aliases].filter((head) => table.has(head));
    if (found.length > 1) throw new UsageError(`${file}: the columns ${found.join(' and ')} mean the same; keep one`);
    if (found.length > 0) heads.set(name, found[0]);
  }
  const keyOf = (head: string) => head.toLowerCase().replace(/[^a-z0-9]/g, '');
  const used = new Set([...heads.values()].map(keyOf));
  for (const head of table.columns.filter((one) => !used.has(keyOf(one)))) {
    const guess = nearest(head, Object.keys(COLUMNS));
    warn(`${file}: the column "${head}" is not used.${guess && !heads.has(guess) ? ` Did you mean "${guess}"?` : ''}`);
  }

  const earlier = new Map<string, { where: string; values: string }>();
  return table.rows.map((cells) => {
    const row = rowOf(cells, (name) => heads.get(name) ?? name);
    const key = toJson([row.network, row.station, row.location, row.channel, row.start_ns]).toUpperCase();
    const [twin, values] = [earlier.get(key), toJson(row).toUpperCase()];
    if (twin && twin.values !== values)
      throw new UsageError(
        `${cells.where}: ${row.network}.${row.station} is also at ${twin.where}, with other values; keep one row, or give each its dates`,
      );
    earlier.set(key, { where: cells.where, values });
    return row;
  });
}

function withCodes(text: string, file: string): Table {
  const head = text.slice(0, 2 ** 14).toLowerCase();
  const likely = (name: string) =>
    [name, ...COLUMNS[name]].filter((one, i) => i === 0 || head.includes(one.split('_').at(-1) ?? one));
  let fault: unknown;
  for (const network of likely('network')) {
    for (const station of likely('station')) {
      try {
        return readTable(text, file, [network, station]);
      } catch (error) {
        if (!(error instanceof UsageError && /: no (column|table)/.test(error.message))) throw error;
        fault ??= error;
      }
    }
  }
  throw fault;
}

function rowOf(cells: TableRow, headOf: (name: string) => string): StationRow {
  const refuse = (name: string, expected: string): never => {
    throw new UsageError(`${cells.where}: ${headOf(name)} is "${cells.text(headOf(name))}"; ${expected}`);
  };
  // NA is a network's code.
  const code = (name: string) =>
    cells.text(headOf(name)).normalize('NFKC').toUpperCase() || refuse(name, 'expected its code');
  const text = (name: string) => (NOTHING.test(cells.text(headOf(name))) ? undefined : cells.text(headOf(name)));
  const number = (name: string, least: number, most: number, unit: string) => {
    const value = cells.number(headOf(name));
    const isSound = value === undefined || (value >= least && value <= most);
    return isSound ? value : refuse(name, `expected ${least} to ${most}${unit && ` ${unit}`}, or an empty cell`);
  };
  const azimuth = (name: string) => {
    const value_deg = number(name, -360, 360, 'degrees');
    return value_deg === undefined || (value_deg >= 0 && value_deg < 360) ? value_deg : (value_deg + 360) % 360;
  };
  const time = (name: string) => {
    const written = text(name);
    if (written === undefined) return undefined;
    const whole = /^\d{4}$/.test(written) ? `${written}-${name === 'end' ? '12-31' : '01-01'}` : written;
    const time_ns = parseTime(whole) ?? refuse(name, 'expected a date with its year first, such as 2009-04-06');
    // The last day is part of the span.
    return name === 'end' && whole.length <= 10 ? addSeconds(time_ns, 86_400) : time_ns;
  };

  const [start_ns, end_ns] = [time('start'), time('end')];
  if (start_ns !== undefined && end_ns !== undefined && end_ns <= start_ns) refuse('end', 'that is before the start');
  const channel = text('channel')?.replace(/\*$/, '');
  const sensor = defined({ azimuth_deg: azimuth('azimuth'), dip_deg: number('dip', -90, 90, 'degrees') });
  if (Object.keys(sensor).length > 0 && (!channel || channel.length === 2 || channel.endsWith('?')))
    refuse('channel', 'an azimuth or a dip needs the whole code of its channel; or use azimuth_1 and azimuth_2');
  const housing = text('housing')
    ?.toLowerCase()
    .replace(/[\s_]+/g, '-')
    .replace('freefield', 'free-field');
  const ec8_class = text('site_class')?.toUpperCase();
  if (ec8_class && !/^([A-E]|S[12])\*?$/.test(ec8_class))
    refuse('site_class', 'expected a class of Eurocode 8: A to E, S1 or S2, with * if it is inferred');
  const longitude_deg = number('longitude', -180, 360, 'degrees');
  const horizontals = LETTERS.flatMap((letter) => {
    const azimuth_deg = azimuth(`azimuth_${letter.toLowerCase()}`);
    return azimuth_deg === undefined ? [] : [[letter, { azimuth_deg, dip_deg: 0 }] as const];
  });
  return {
    network: code('network'),
    station: code('station'),
    // A spreadsheet saves 00 as 0.
    location: text('location')?.replace(/^\d$/, '0$&').replace(/^\*$/, '') || undefined,
    channel,
    start_ns,
    end_ns,
    sensor,
    byLetter: Object.fromEntries(horizontals),
    site: {
      name: text('name'),
      latitude_deg: number('latitude', -90, 90, 'degrees'),
      longitude_deg: longitude_deg !== undefined && longitude_deg > 180 ? longitude_deg - 360 : longitude_deg,
      elevation_m: number('elevation', -11_000, 9000, 'm'),
      depth_m: number('depth', -1000, 13_000, 'm'),
      vs30_m_s: number('vs30', 20, 5000, 'm/s'),
      ec8_class,
      housing:
        housing === undefined
          ? undefined
          : (HOUSINGS.find((one) => one === housing) ?? refuse('housing', advise(housing, HOUSINGS))),
      floor: number('floor', -20, 200, ''),
    },
  };
}
