import {
  G_CM_S2,
  parseTime,
  utcToNs,
  type Earthquake,
  type History,
  type Quantity,
  type Site,
  type Trace,
} from '../../../core/api.js';
import { unread, type Claims } from './claims.js';
import { parseMark } from './dyna-mark.js';
import { parseEsmName } from './esm-name.js';
import { siteIn } from './imprint.js';

/** The header of ESM and ITACA files, with upper-case keys as DYNA 1.2 spells them. */
export type DynaHeader = Readonly<Record<string, string>>;

/** Of the readers that meet such headers. */
export const DYNA_LABELS = { header_trigger: ['late', 'normal'] };

const MECHANISMS: [RegExp, Earthquake['mechanism']][] = [
  [/^(NF|normal)/i, 'NF'],
  [/^(TF|thrust|reverse)/i, 'TF'],
  [/^(SS|strike)/i, 'SS'],
];
const OLD_CHANNELS = new Map(Object.entries({ WE: 'HNE', EW: 'HNE', NS: 'HNN', UP: 'HNZ' }));
const PEAKS = { acceleration: ['PGA_CM/S^2', 'cm/s2'], velocity: ['PGV_CM/S', 'cm/s'], displacement: ['PGD_CM', 'cm'] };
const MAGNITUDES = Object.entries({ MAGNITUDE_W: 'Mw', MAGNITUDE_L: 'ML', MAGNITUDE_S: 'Ms' });

function fieldsOf(header: DynaHeader) {
  const text = (key: string) => (/^(none|null|nan|)$/i.test(header[key] ?? '') ? undefined : header[key]);
  return { text, number: (key: string) => finite(text(key)) };
}

function finite(text: string | undefined): number | undefined {
  const value = text ? Number(text.replace(',', '.').replace('−', '-')) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** What a DYNA header says of its trace. `fileName` supplies what the oldest dialect keeps only there. */
export function describeDyna(header: DynaHeader, fileName: string): Omit<Trace, 'samples' | 'count'> {
  const { text, number } = fieldsOf(header);
  const mark = parseMark(header.USER5);
  const fullScale_g = number('FULL_SCALE_G');
  const analog = text('INSTRUMENT_ANALOG/DIGITAL');
  const trigger = text('LATE/NORMAL_TRIGGERED');
  const start = text('DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS');
  const start_ns = start === undefined ? undefined : dynaTime(start);
  if (start !== undefined && start_ns === undefined)
    throw new Error(`the time of its first sample is "${start}"; expected YYYYMMDD_HHMMSS.sss`);
  const step = text('SAMPLING_INTERVAL_S');
  if (step !== undefined && finite(step) === undefined)
    throw new Error(`SAMPLING_INTERVAL_S is "${step}"; expected a time step in seconds`);
  const old = /^\d{8}_\d{6}([A-Z]{2})/i.exec(fileName);
  const component = text('COMPONENT')?.toUpperCase() ?? '';
  const location = text('LOCATION') ?? '';
  const origin = text('EVENT_DATE_YYYYMMDD') && text('EVENT_TIME_HHMMSS');
  const event = dynaEvent(header);
  const { history, processing } = historyOf(header, fileName);

  return {
    network: text('NETWORK') ?? old?.[1].toUpperCase() ?? '',
    // NAN and NONE are codes; programs write a missing one as nan or None.
    station: /^[A-Z]+$/.test(header.STATION_CODE ?? '') ? header.STATION_CODE : (text('STATION_CODE') ?? ''),
    // AFAD puts a place name here.
    location: mark?.location ?? (/^[A-Za-z0-9]{1,2}$/.test(location) ? location : ''),
    channel: mark?.channel ?? text('STREAM')?.toUpperCase() ?? OLD_CHANNELS.get(component) ?? component,
    sensor: mark?.sensor ?? (mark && text('STREAM')?.slice(0, 2)),
    azimuth_deg: finite(mark?.azimuth_deg),
    dip_deg: finite(mark?.dip_deg),
    start_ns: refined(start_ns, mark?.start),
    dt_s: finite(step),
    unit: text('UNITS'),
    quantity: quantityOf(header),
    history,
    processing: history === 'processed' ? (mark?.processing ?? processing) : undefined,
    site: {
      name: text('STATION_NAME'),
      latitude_deg: number('STATION_LATITUDE_DEGREE'),
      longitude_deg: number('STATION_LONGITUDE_DEGREE'),
      elevation_m: number('STATION_ELEVATION_M'),
      depth_m: number('SENSOR_DEPTH_M'),
      vs30_m_s: number('VS30_M/S'),
      ec8_class: text('SITE_CLASSIFICATION_EC8')?.replace(/\*? *\(inferred.*/i, '*'),
      credit: creditOf(header),
      ...siteIn(mark ?? {}),
    },
    event: Object.values(event).some((value) => value !== undefined) ? event : undefined,
    instrument: {
      description: text('INSTRUMENT'),
      analog: analog === undefined ? undefined : /^a/i.test(analog),
      natural_frequency_hz: number('INSTRUMENTAL_FREQUENCY_HZ'),
      damping: number('INSTRUMENTAL_DAMPING'),
      full_scale_cm_s2: fullScale_g && fullScale_g * G_CM_S2,
    },
    labels: trigger && /^(LT|NT)$/i.test(trigger) ? { header_trigger: /^L/i.test(trigger) ? 'late' : 'normal' } : {},
    header,
    warn: unread(['origin time', origin && `${header.EVENT_DATE_YYYYMMDD} ${origin}`, event.time_ns]),
  };
}

/** What a DYNA header says of its own samples. */
export function dynaClaims(header: DynaHeader): Claims {
  const { number } = fieldsOf(header);
  const [key, peakUnit] = PEAKS[quantityOf(header) ?? 'acceleration'];
  const isMotion = !/^counts?$/i.test(header.UNITS ?? '');
  return { peak: isMotion ? number(key) : undefined, peakUnit, duration_s: number('DURATION_S') };
}

function creditOf(header: DynaHeader): Site['credit'] {
  const { text } = fieldsOf(header);
  const credit = Object.entries({
    centre: text('ORIGINAL_DATA_MEDIATOR'),
    citation: text('DATA_CITATION') ?? text('ORIGINAL_DATA_CREATOR_CITATION'),
    // ESM's U stands for an unknown licence.
    licence: text('DATA_LICENSE')?.replace(/^U( \(.*)?$/, ''),
  }).filter(([, value]) => value);
  return credit.length > 0 ? Object.fromEntries(credit) : undefined;
}

export function dynaEvent(header: DynaHeader): Earthquake {
  const { text, number } = fieldsOf(header);
  const [magnitudeKey, magnitude_type] = MAGNITUDES.find(([key]) => number(key) !== undefined) ?? [];
  const date = text('EVENT_DATE_YYYYMMDD');
  // A spreadsheet drops the leading zeros of 013240.
  const time = text('EVENT_TIME_HHMMSS')?.replace(/^\d+(?=$|[.,])/, (digits) => digits.padStart(6, '0'));
  return {
    // Old ITACA names an event by its date and time.
    id: text('EVENT_ID') ?? ('COMPONENT' in header && date && time ? `${date}_${time}` : undefined),
    name: text('EVENT_NAME'),
    time_ns: refined(date && time ? dynaTime(`${date} ${time}`) : undefined, parseMark(header.USER5)?.origin),
    latitude_deg: number('EVENT_LATITUDE_DEGREE'),
    longitude_deg: number('EVENT_LONGITUDE_DEGREE'),
    depth_km: number('EVENT_DEPTH_KM'),
    magnitude: magnitudeKey ? number(magnitudeKey) : undefined,
    magnitude_type,
    mechanism: MECHANISMS.find(([pattern]) => pattern.test(header.FOCAL_MECHANISM ?? ''))?.[1],
  };
}

const PROCESSING_FIELDS = Object.entries({
  PROCESSING: 'processing',
  BASELINE_CORRECTION: 'baseline',
  FILTER_TYPE: 'filter',
  FILTER_ORDER: 'filter order',
  LOW_CUT_FREQUENCY_HZ: 'high-pass corner (Hz)',
  HIGH_CUT_FREQUENCY_HZ: 'low-pass corner (Hz)',
  'LATE/NORMAL_TRIGGERED': 'trigger',
  DATA_CREATOR: 'made by',
});

/** What a header says of its trace's processing, a line a field. */
export function describeProcessing(header: DynaHeader): string[] {
  return PROCESSING_FIELDS.flatMap(([key, title]) => (header[key] ? `${title}: ${header[key]}` : []));
}

function quantityOf({ DATA_TYPE = '' }: DynaHeader): Quantity | undefined {
  return (['acceleration', 'velocity', 'displacement'] as const).find((quantity) =>
    DATA_TYPE.toLowerCase().includes(quantity),
  );
}

/** By the header first: AFAD calls processed files `RawAcc`. */
function historyOf(header: DynaHeader, fileName: string): { history: History; processing?: string } {
  const { PROCESSING = '', DATA_TYPE = '', BASELINE_CORRECTION = '' } = header;
  const named = parseEsmName(fileName);
  if (/^unprocessed/i.test(DATA_TYPE) || /^(none|converted|unprocessed|not processed|raw)/i.test(PROCESSING))
    return { history: 'unprocessed' };
  if (PROCESSING || /^(processed|corrected)/i.test(DATA_TYPE) || fieldsOf(header).text('FILTER_TYPE'))
    return { history: 'processed', processing: named?.processing };
  return /not removed/i.test(BASELINE_CORRECTION) ? { history: 'unprocessed' } : (named ?? { history: 'unknown' });
}

/** Our mark has the decimals that other programs cannot read in DYNA's keys. A key that was edited since wins. */
function refined(time_ns: bigint | undefined, exact = ''): bigint | undefined {
  const exact_ns = parseTime(exact);
  return time_ns !== undefined && exact_ns !== undefined && Math.abs(Number(exact_ns - time_ns)) < 1e9
    ? exact_ns
    : time_ns;
}

/** Year first; or day first with slashes or points, which only AFAD writes. */
function dynaTime(text: string): bigint | undefined {
  const dayFirst = /^(\d\d?)[/.](\d\d?)[/.](\d{4})[ _]+(\d\d?):(\d\d):(\d\d(?:\.\d*)?)$/
    .exec(text.replace(',', '.'))
    ?.slice(1)
    .map(Number);
  return dayFirst
    ? utcToNs(dayFirst[2], dayFirst[1], dayFirst[0], dayFirst[3], dayFirst[4], dayFirst[5])
    : parseTime(text);
}
