import { formatTime, G_CM_S2, type Component, type Outcome, type Spectrum } from '../../../core/api.js';
import { distanceAndAzimuth, peakIndex, pointOf } from '../../../signal/index.js';
import { derivedSensor, SERIES_UNITS, type Product, type Series } from '../../../toolkit/index.js';
import { creditFields, timestampOf } from './dyna-credit.js';
import { formatMark } from './dyna-mark.js';
import { dynaEvent, type DynaHeader } from './dyna.js';
import { imprintFrom, imprintOf, oneLine } from './imprint.js';

type Fields = Record<string, string | number | undefined>;

const TYPES = {
  ACC: ['ACCELERATION', 'PGA_CM/S^2', 'TIME_PGA_S'],
  VEL: ['VELOCITY', 'PGV_CM/S', 'TIME_PGV_S'],
  DIS: ['DISPLACEMENT', 'PGD_CM', 'TIME_PGD_S'],
  CTS: ['COUNTS', 'PGA_CM/S^2', 'TIME_PGA_S'],
} as const;
const MECHANISMS = { NF: 'Normal faulting', TF: 'Thrust faulting', SS: 'Strike-slip faulting', U: '' };
const METHODS: Record<string, string> = {
  P: 'band-pass',
  B: "eBASCO, D'Amico et al., 2019",
  F: 'fling-preserving baseline correction',
};

/**
 * The 64 fields of DYNA 1.2, in order, for a series or for its response spectrum. They come from the recording; the
 * input's header supplies only what is still true of the output.
 */
export function dynaHeader(outcome: Outcome, product: Product, series: Series, spectrum?: Spectrum): DynaHeader {
  const { recording, component } = product;
  const { station } = recording;
  const { header, instrument, start_ns, dt_s } = component;
  const { type, samples } = series;
  const [dataType, peakKey, peakTimeKey] = TYPES[type];
  const at = peakIndex(samples);
  const timed = <T>(value: T) => (spectrum ? undefined : value);
  const trigger = recording.labels.trigger ?? component.labels.trigger ?? component.labels.header_trigger;
  const { event, path } = sourceFields(product);
  const { filter, PROCESSING, notes } = processingFields(outcome, product);
  const { publisher } = outcome.trail;
  const archive = publisher?.archive ?? publisher?.institution;
  const isInput = product.branch === undefined;

  const fields: Fields = {
    ...event,
    NETWORK: station.network,
    STATION_CODE: station.code,
    STATION_NAME: station.name,
    STATION_LATITUDE_DEGREE: station.latitude_deg,
    STATION_LONGITUDE_DEGREE: station.longitude_deg,
    STATION_ELEVATION_M: station.elevation_m,
    LOCATION: station.location,
    SENSOR_DEPTH_M: station.depth_m,
    'VS30_M/S': station.vs30_m_s,
    SITE_CLASSIFICATION_EC8: station.ec8_class,
    MORPHOLOGIC_CLASSIFICATION: header.MORPHOLOGIC_CLASSIFICATION,
    ...path,
    DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: timed(start_ns === undefined ? '' : dynaTime(start_ns, 6)),
    DATE_TIME_FIRST_SAMPLE_PRECISION: timed(
      start_ns === undefined ? 'unknown' : header.DATE_TIME_FIRST_SAMPLE_PRECISION,
    ),
    SAMPLING_INTERVAL_S: timed(Number(dt_s.toFixed(6)) === dt_s ? dt_s.toFixed(6) : dt_s),
    NDATA: (spectrum?.values ?? samples).length,
    DURATION_S: timed((samples.length * dt_s).toFixed(3)),
    STREAM: product.channel,
    UNITS: SERIES_UNITS[type],
    INSTRUMENT: instrumentField(instrument?.description),
    'INSTRUMENT_ANALOG/DIGITAL': instrument?.analog === undefined ? '' : instrument.analog ? 'A' : 'D',
    INSTRUMENTAL_FREQUENCY_HZ: instrument?.natural_frequency_hz,
    INSTRUMENTAL_DAMPING: instrument?.damping,
    FULL_SCALE_G: instrument?.full_scale_cm_s2 && rounded(instrument.full_scale_cm_s2 / G_CM_S2),
    N_BIT_DIGITAL_CONVERTER: header.N_BIT_DIGITAL_CONVERTER,
    [peakKey]: type === 'CTS' ? '' : rounded(samples[at]),
    [peakTimeKey]: timed(type === 'CTS' ? '' : (at * dt_s).toFixed(6)),
    ...filter,
    'LATE/NORMAL_TRIGGERED': trigger && (trigger === 'late' ? 'LT' : 'NT'),
    DATABASE_VERSION: isInput ? header.DATABASE_VERSION || archive : (archive ?? header.DATABASE_VERSION),
    HEADER_FORMAT: 'DYNA 1.2',
    DATA_TYPE: spectrum ? `${dataType} RESPONSE SPECTRUM` : dataType,
    PROCESSING,
    DATA_TIMESTAMP_YYYYMMDD_HHMMSS:
      (isInput && header.DATA_TIMESTAMP_YYYYMMDD_HHMMSS) || dynaTime(timestampOf(outcome, product), 3),
    ...creditFields(outcome, product),
    USER1: notes[0],
    USER2: notes[1],
    USER3: notes[2],
    USER4: spectrum?.damping === undefined ? notes[3] : `${spectrum.quantity} at ${percent(spectrum.damping)}% damping`,
    USER5: markOf(outcome, product),
  };
  for (const key in fields) fields[key] = oneLine(String(fields[key] ?? ''));
  return fields as DynaHeader;
}

/** ESM's form. gmprocess takes what follows the first `=`, and fails without one. */
function instrumentField(description = ''): string {
  if (/^sensor\s*=/i.test(description)) return description;
  return `sensor = ${description.replace(/[=|]/g, ' ') || 'Unknown'} | digitizer = Unknown`;
}

/** The spectra that ESM publishes, each with the series whose unit and peak its header gives. */
export function spectraOf({ component }: Product, series: readonly Series[]) {
  return Object.entries({ sa: 'ACC', sd: 'DIS' }).flatMap(([key, type]) => {
    const [spectrum, source] = [component.spectra[key], series.find((one) => one.type === type)];
    return spectrum && source ? [{ key, spectrum, source }] : [];
  });
}

export const percent = (fraction: number): number => Number((fraction * 100).toPrecision(12));

const rounded = (value: number | undefined) =>
  value !== undefined && Number.isFinite(value) ? Number(value.toPrecision(9)) : undefined;

/** With at most this many decimals: gmprocess reads up to six, and OpenQuake none in an origin time. */
const dynaTime = (time_ns: bigint, decimals: number) =>
  formatTime(time_ns)
    .replace(/[-:Z]/g, '')
    .replace('T', '_')
    .slice(0, decimals > 0 ? 16 + decimals : 15);

function sourceFields({ recording, component: { header } }: Product): { event: Fields; path: Fields } {
  const { event = {}, station, measures } = recording;
  const filed = dynaEvent(header);
  // A catalogue may have replaced the header's event, and then the header's sources and distances no longer hold.
  const isSame = (...keys: (keyof typeof event)[]) => keys.every((key) => event[key] === filed[key]);
  const place = isSame('latitude_deg', 'longitude_deg', 'depth_km') ? header : {};
  const size = isSame('magnitude', 'magnitude_type') ? header : {};
  const isStationSame =
    Number(header.STATION_LATITUDE_DEGREE) === station.latitude_deg &&
    Number(header.STATION_LONGITUDE_DEGREE) === station.longitude_deg;
  const path = isStationSame ? place : {};
  const magnitude = (type: RegExp) => (type.test(event.magnitude_type ?? '') ? event.magnitude : undefined);
  const [date, time] = event.time_ns === undefined ? [] : dynaTime(event.time_ns, 0).split('_');
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  const way = site && epicentre && distanceAndAzimuth(site, epicentre);
  return {
    event: {
      EVENT_NAME: event.name,
      EVENT_ID: event.id,
      EVENT_DATE_YYYYMMDD: date,
      EVENT_TIME_HHMMSS: time,
      EVENT_LATITUDE_DEGREE: event.latitude_deg,
      EVENT_LONGITUDE_DEGREE: event.longitude_deg,
      EVENT_DEPTH_KM: event.depth_km,
      HYPOCENTER_REFERENCE: place.HYPOCENTER_REFERENCE,
      MAGNITUDE_W: magnitude(/^mw/i),
      MAGNITUDE_W_REFERENCE: size.MAGNITUDE_W_REFERENCE,
      MAGNITUDE_L: magnitude(/^ml/i) ?? size.MAGNITUDE_L,
      MAGNITUDE_L_REFERENCE: size.MAGNITUDE_L_REFERENCE,
      FOCAL_MECHANISM: event.mechanism && MECHANISMS[event.mechanism],
    },
    path: {
      EPICENTRAL_DISTANCE_KM:
        measures.repi_km?.value.toFixed(1) ?? (path.EPICENTRAL_DISTANCE_KM || way?.distance_km.toFixed(1)),
      EARTHQUAKE_BACKAZIMUTH_DEGREE:
        measures.epi_azimuth_deg?.value.toFixed(1) ??
        (path.EARTHQUAKE_BACKAZIMUTH_DEGREE || way?.azimuth_deg.toFixed(1)),
    },
  };
}

function processingFields({ input, trail }: Outcome, { branch, component }: Product) {
  const { header, method, manual, measures, labels, history } = component;
  // Only while the samples are the input's does its header tell how they were made.
  const given = input.components.some(({ acc }) => acc === component.acc) ? header : {};
  const corner = (name: string) => (method ? rounded(measures[name]?.value) : undefined);
  const [low_hz, high_hz] = [method === 'P' ? corner('highpass_hz') : undefined, corner('lowpass_hz')];
  const filter: Fields = {
    BASELINE_CORRECTION: method ? 'BASELINE REMOVED' : given.BASELINE_CORRECTION,
    FILTER_TYPE: (low_hz ?? high_hz) ? (labels.filter?.toUpperCase() ?? 'BUTTERWORTH') : given.FILTER_TYPE,
    FILTER_ORDER: corner('filter_order') ?? given.FILTER_ORDER,
    LOW_CUT_FREQUENCY_HZ: low_hz ?? given.LOW_CUT_FREQUENCY_HZ,
    HIGH_CUT_FREQUENCY_HZ: high_hz ?? given.HIGH_CUT_FREQUENCY_HZ,
  };
  if (branch === undefined) {
    const PROCESSING = header.PROCESSING || { unprocessed: 'none', processed: 'processed', unknown: '' }[history];
    const notes = [header.USER1, header.USER2, header.USER3, header.USER4];
    return { filter, PROCESSING, notes };
  }
  return {
    filter,
    PROCESSING: `${manual ? 'manual' : 'automatic'} (${METHODS[method ?? ''] ?? `pipeline ${trail.pipeline.name}`})`,
    notes: [
      `pipeline ${trail.pipeline.name}, branch ${branch}, hash ${trail.pipeline_hash}`,
      correctionOf(component),
      gradeOf(component),
    ],
  };
}

function correctionOf({ measures }: Component): string {
  return ['pd_cm', 't1_s', 't2_s', 't3_s']
    .flatMap((name) => (measures[name] ? `${name}=${rounded(measures[name].value)}` : []))
    .join(' ');
}

function gradeOf({ grade, doubts = [] }: Component): string | undefined {
  return grade && `grade=${grade}${doubts.length > 0 ? ` doubts=${doubts.join(',')}` : ''}`;
}

function markOf(outcome: Outcome, product: Product): string {
  const { recording, component, channel, processing } = product;
  const { station, event } = recording;
  const sensor = component.derived ? derivedSensor(station.sensor) : station.sensor;
  const finerThan = (step_ns: bigint, time_ns = 0n) => (time_ns % step_ns === 0n ? undefined : formatTime(time_ns));
  // USER1 and USER3 hold these.
  const elsewhere = { hash: '', pipeline: '', branch: '', grade: '', doubts: '' };
  const mark = {
    processing,
    channel: component.channel === channel ? undefined : component.channel,
    sensor: sensor === channel.slice(0, 2) ? undefined : sensor,
    location: station.location || undefined,
    azimuth_deg: component.azimuth_deg?.toString(),
    dip_deg: component.dip_deg?.toString(),
    origin: finerThan(1_000_000_000n, event?.time_ns),
    start: finerThan(1000n, component.start_ns),
  };
  return formatMark(mark, imprintFrom({ ...imprintOf(outcome, product), ...elsewhere }));
}
