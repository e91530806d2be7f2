import { formatTime, G_CM_S2, isVertical, type Component, type Outcome } from '../../../core/api.js';
import { distanceAndAzimuth, mean, peakIndex, pointOf } from '../../../signal/index.js';
import { seedCodes, type Product } from '../../../toolkit/index.js';
import { timestampOf } from '../shared/dyna-credit.js';
import { imprintOf, oneLine, within } from '../shared/imprint.js';
import { ordinalOf } from '../shared/ordinal-date.js';
import { commentLines } from './comments.js';

// The headers of COSMOS Strong Motion Data Format 1.20. Values go by the format's numbers, from 1.

export const UNKNOWN = -999;
/** With the codes of the format's tables 1 and 2. */
export const MOTIONS = {
  ACC: { name: 'acceleration', code: 1, unit: 'cm/sec2', unitCode: 4 },
  VEL: { name: 'velocity', code: 2, unit: 'cm/sec', unitCode: 5 },
  DIS: { name: 'displacement', code: 3, unit: 'cm', unitCode: 6 },
};
/** Table 6. */
const STATION_TYPES = { 'free-field': 6, building: 10, structure: 20, borehole: 50 };
const MAGNITUDES = Object.entries({ mw: 13, ms: 14, ml: 15 });
/** Characters for the imprint. */
const ROOM = 3000;

/** What one file holds. A V3 has the header of its acceleration. */
export interface Part {
  readonly volume: 1 | 2 | 3;
  readonly motion: (typeof MOTIONS)[keyof typeof MOTIONS];
  readonly samples: Float64Array;
}

type Values = Record<number, number | undefined>;

export const channelNumber = ({ recording, component }: Product): number => recording.components.indexOf(component) + 1;

/** Text, integers, reals and comments. */
export function headerLines(outcome: Outcome, product: Product, part: Part): string[] {
  const [integers, reals] = [integersOf(product, part), realsOf(product, part)];
  const comments = commentsOf(outcome, product);
  return [
    ...textLines(outcome, product, part, integers, reals),
    ' 100 Integer-header values follow on  10 lines, Format= (10I8)',
    ...table(integers, 10, (value) => String(value).padStart(8)),
    ' 100 Real-header values follow on  20 lines, Format= (5F15.6)',
    ...table(reals, 5, (value) => (Math.abs(value) < 1e6 ? value.toFixed(6) : value.toExponential(6)).padStart(15)),
    `${String(comments.length).padStart(4)} Comment line(s) follow, each starting with a "|":`,
    ...comments,
  ];
}

function table(values: Values, perLine: number, format: (value: number) => string): string[] {
  const cell = (position: number) => format(Number.isFinite(values[position]) ? values[position]! : UNKNOWN);
  return Array.from({ length: 100 / perLine }, (_, row) =>
    Array.from({ length: perLine }, (_, i) => cell(row * perLine + i + 1)).join(''),
  );
}

function integersOf(product: Product, { volume, motion }: Part): Values {
  const { recording, component } = product;
  const { start_ns, instrument, grade } = component;
  const { housing } = recording.station;
  const start = start_ns === undefined ? undefined : ordinalOf(start_ns + 500n);
  const [month, day] =
    start_ns === undefined
      ? []
      : formatTime(start_ns + 500n)
          .slice(5, 10)
          .split('-')
          .map(Number);
  return {
    ...{ 1: volume, 2: motion.code, 3: motion.unitCode, 4: 120 },
    ...{
      19: housing && STATION_TYPES[housing],
      23: recording.components.length,
      31: instrument?.analog ? 1 : undefined,
    },
    ...{ 40: start?.year, 41: start?.day, 42: month, 43: day, 44: start?.clock[0], 45: start?.clock[1] },
    ...{ 50: channelNumber(product), 54: directionCode(component) },
    // 2 is a problem that has not been corrected.
    76: grade && (grade === 'good' ? 0 : 2),
  };
}

/** Table 11: an azimuth from 1 to 360, 400 for up, 401 for down, and 700 and 701 for horizontals that have none. */
function directionCode(component: Component): number {
  const { azimuth_deg, dip_deg = -90, channel } = component;
  if (isVertical(component)) return dip_deg < 0 ? 400 : 401;
  if (azimuth_deg === undefined) return /[2E]$/.test(channel) ? 701 : 700;
  return ((Math.round(azimuth_deg) % 360) + 360) % 360 || 360;
}

function realsOf({ recording: { station, event = {} }, component }: Product, { volume, samples }: Part): Values {
  const { start_ns, dt_s, instrument = {}, measures, method, vel, dis } = component;
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  const path = site && epicentre && distanceAndAzimuth(epicentre, site);
  const [, magnitudeAt = 16] = MAGNITUDES.find(([type]) => event.magnitude_type?.toLowerCase().startsWith(type)) ?? [];
  const start = start_ns === undefined ? undefined : ordinalOf(start_ns + 500n);
  const at = peakIndex(samples);
  return {
    ...{ 1: station.latitude_deg, 2: station.longitude_deg, 3: station.elevation_m },
    // The format asks for km/s.
    4: station.vs30_m_s && station.vs30_m_s / 1000,
    ...{ 10: event.latitude_deg, 11: event.longitude_deg, 12: event.depth_km, [magnitudeAt]: event.magnitude },
    ...{ 17: path?.distance_km, 18: path?.azimuth_deg },
    30: start && start.clock[2] + Math.floor(start.nanosecond / 1000) / 1e6,
    ...{ 40: instrument.natural_frequency_hz, 41: instrument.damping },
    44: instrument.full_scale_cm_s2 && instrument.full_scale_cm_s2 / G_CM_S2,
    ...{
      54: method === 'P' ? measures.highpass_hz?.value : undefined,
      57: method ? measures.lowpass_hz?.value : undefined,
    },
    ...{ 62: dt_s * 1000, 63: samples.length * dt_s, 64: samples[at], 65: at * dt_s, 66: mean(samples) },
    ...(volume > 1 && { 68: vel?.[0] ?? 0, 69: dis?.[0] ?? 0 }),
  };
}

function textLines(outcome: Outcome, product: Product, part: Part, integers: Values, reals: Values): string[] {
  const { station, event = {} } = product.recording;
  const { network, station: code } = seedCodes(station);
  const title = ['', `Uncorrected ${part.motion.name}`, `Corrected ${part.motion.name}`, 'Response spectra'][
    part.volume
  ];
  const real = (position: number, width: number, decimals: number) =>
    (reals[position]?.toFixed(decimals) ?? '').padStart(width);
  const time = (time_ns?: bigint) =>
    time_ns === undefined ? '' : `${formatTime(time_ns).slice(0, 23).replaceAll('-', '/').replace('T', ' ')} UTC`;
  const direction = { 400: 'Up', 401: 'Down', 700: 'H1', 701: 'H2' }[integers[54] ?? 0] ?? `${integers[54]} Deg`;
  const magnitude = event.magnitude === undefined ? '' : ` ${event.magnitude_type ?? 'M'}=${event.magnitude}`;
  const [low_hz, high_hz] = [reals[54], reals[57]];
  const band = [
    low_hz && `below${real(54, 6, 2)} Hz (periods over${(1 / low_hz).toFixed(1).padStart(6)} secs)`,
    high_hz && `above${real(57, 5, 1)} Hz`,
  ].filter(Boolean);
  return [
    `${title.padEnd(25)} (Format v01.20 with 13 text lines)`,
    `Record of ${event.name ?? event.id ?? 'an unknown earthquake'}`,
    `Hypocenter:${real(10, 9, 4)}${real(11, 10, 4)} H=${real(12, 3, 0)}km${magnitude}`,
    `Origin: ${time(event.time_ns)}`,
    `Statn No:   -       Code:${network.padEnd(2)}-${(/^\w{1,6}$/.test(station.code) ? station.code : code).padEnd(6)} UNK  ${station.name ?? ''}`,
    `Coords:${real(1, 8, 4)} ${real(2, 9, 4)}  Site geology: ${station.ec8_class ? `EC8 class ${station.ec8_class}` : ''}`,
    `Recorder: ${product.component.instrument?.description ?? ''}`,
    `Rcrd start time: ${time(product.component.start_ns)}`,
    `Sta Chan${String(integers[50]).padStart(4)}:${direction.padEnd(8)}(Rcrdr Chan  ?) Location: ${station.floor === undefined ? '' : `Floor ${station.floor}`}`,
    part.volume === 1
      ? `Raw record length =${real(63, 8, 3)} sec, Uncor max =${real(64, 10, 3)}, at${real(65, 8, 3)} sec.`
      : 'Raw record length =',
    `Processed:${time(timestampOf(outcome, product)).slice(0, 19)} UTC, UNKN, Max =${real(64, 9, 3)} ${part.motion.unit.padEnd(7)} at${real(65, 9, 3)} sec`,
    band.length > 0 ? `Record filtered ${band.join(', and ')}` : 'No filter is stated for this record',
    `Values used when parameter or data value is unknown/unspecified:   ${UNKNOWN}, ${UNKNOWN.toFixed(2)}`,
  ].map((line) => [...oneLine(line)].slice(0, 80).join(''));
}

function commentsOf(outcome: Outcome, product: Product): string[] {
  const { recording, component, channel, processing } = product;
  const { station, event } = recording;
  const short = seedCodes(station);
  const code = /^[\w-]{1,20}$/.test(station.code) ? station.code : short.station;
  return [
    `|<SCNL>${code}.${channel}.${short.network}.${short.location || '--'}`,
    `|<PROCESS> ${component.manual ? 'MANUAL' : 'AUTO'}`,
    ...commentLines({
      ...{
        processing,
        event: event?.id && oneLine(event.id),
        azimuth_deg: component.azimuth_deg,
        depth_m: station.depth_m,
      },
      pd_cm: component.measures.pd_cm?.value.toPrecision(6),
      ...within(imprintOf(outcome, product), ROOM, (field) => commentLines(field).slice(1).join('\n')),
    }),
  ];
}
