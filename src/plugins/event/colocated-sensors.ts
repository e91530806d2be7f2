import { defineEventStage, GRADES, worstGrade, type Component, type EventContext } from '../../core/api.js';
import { ordinatesOf } from '../../toolkit/index.js';
import {
  byBranch,
  depthOf,
  doubt,
  inWords,
  isInStructure,
  median,
  sensorSummary,
  type Channel,
  type Sensor,
  type SensorSummary,
} from './sensors.js';
import { sitesOf } from './sites.js';

interface Response {
  readonly azimuth_deg?: number;
  readonly dt_s: number;
  /** At `PERIODS_S`; 0 where the channel's band does not reach. */
  readonly psa_cm_s2: readonly number[];
}

type Colocated = Sensor<SensorSummary<Response>>;
type Trace = Channel & Response;
type Choices = { readonly within_m: number; readonly factor: number };

/** Long enough for sensors some metres apart to move alike, and short enough to stand above the noise. */
const PERIODS_S = [0.2, 0.3, 0.5, 0.7, 1, 1.5, 2];
const LEAST_PERIODS = 3;
/** An oscillator shows the ground from this many steps a period, up to this share of the high-pass corner's period. */
const BAND = { steps: 8, of_corner: 0.5 };
const SAME_DEPTH_M = 3;
const PARALLEL_DEG = 10;

export const colocatedSensors = defineEventStage({
  name: 'colocated-sensors',
  version: '1',
  summary: 'Doubts sensors at one place that disagree, and picks the preferred sensor of each site.',
  measures: ['colocated_ratio'],
  labels: { preferred: ['yes', 'no'] },
  doubts: { 'colocated-disagree': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      within_m: { type: 'number', minimum: 0, default: 50, description: 'Sensors this close, in m, are at one site.' },
      factor: {
        type: 'number',
        exclusiveMinimum: 1,
        default: 1.5,
        description: 'Two sensors disagree if the median ratio of their response spectra is beyond this factor.',
      },
    },
  },
  create: () => ({
    summarize: (outcome) => sensorSummary(outcome, responseOf),
    judge(members, context) {
      const sites = byBranch(members, context.earlier).flatMap((all) => sitesOf(all, context.options.within_m));
      const shared = sites.map((site) => judgeSite(site, context)).filter(({ sensors }) => sensors.length > 1);
      context.note({ sites: shared });
    },
  }),
});

function responseOf(component: Component): Response {
  const { azimuth_deg, dt_s, measures, header } = component;
  const highpass_hz = measures.highpass_hz?.value ?? (Number(header.LOW_CUT_FREQUENCY_HZ) || 0);
  const shortest_s = Math.max(BAND.steps * dt_s, measures.usable_min_period_s?.value ?? 0);
  const longest_s = Math.min(BAND.of_corner / highpass_hz, measures.usable_max_period_s?.value ?? Infinity);
  const { psa } = ordinatesOf(component, { periods_s: PERIODS_S, damping: 0.05 });
  return { azimuth_deg, dt_s, psa_cm_s2: PERIODS_S.map((T, k) => (T >= shortest_s && T <= longest_s ? psa[k] : 0)) };
}

/** Returns the site's sensors, the preferred one first. */
function judgeSite(site: readonly Colocated[], context: EventContext<Choices>) {
  const checked = site.map((sensor) => ({ sensor, disagrees: compare(sensor, site, context) }));
  const ranked = checked
    .map(({ sensor, disagrees }) => ({ sensor, faults: faultsOf(sensor, disagrees) }))
    .sort((a, b) => a.faults.map((fault, i) => fault - b.faults[i]).find(Boolean) ?? 0);
  ranked.forEach(({ sensor: { id, name } }, i) =>
    context.add({ record: id, branch: name }, { labels: { preferred: i === 0 ? 'yes' : 'no' } }),
  );
  return { branch: site[0].name, sensors: ranked.map(({ sensor }) => sensor.id) };
}

/** What speaks against preferring a sensor, weightiest first. */
function faultsOf({ station, channels }: Colocated, disagrees: boolean): number[] {
  const sound = channels.filter(({ grade }) => grade !== 'bad');
  const grade = worstGrade([...channels.map((one) => one.grade), disagrees ? 'doubtful' : 'good']) ?? 'good';
  return [
    Number(sound.length === 0),
    isInStructure(station) ? 1 + Math.abs(station.floor ?? 1000) : 0,
    -Math.min(2, sound.filter(({ isVertical }) => !isVertical).length),
    depthOf(station) > SAME_DEPTH_M ? Math.min(depthOf(station), Number.MAX_VALUE) : 0,
    GRADES.indexOf(grade),
    -sound.length,
    // SEED's letters for seismometers, which clip sooner than accelerometers.
    Number(/^.[HP]$/.test(station.sensor)),
    Math.max(...channels.map(({ dt_s }) => dt_s)),
  ];
}

/** Doubts each channel that more of its neighbours contradict than confirm. Returns whether there was one. */
function compare(sensor: Colocated, site: readonly Colocated[], context: EventContext<Choices>): boolean {
  const isOutlier = ({ id, name }: Colocated, { channel }: Trace) =>
    context.earlier.some((one) => one.grade && one.record === id && one.branch === name && one.channel === channel);
  const neighbours = site.filter((other) => other !== sensor && moveAlike(sensor, other));
  const doubted = sensor.channels.flatMap((one) => {
    const ratios = neighbours.flatMap((other) => {
      // A channel that is already known to be wrong is no witness.
      const witnesses = other.channels.filter((it) => it.grade !== 'bad' && !isOutlier(other, it));
      const ratio_log10 = ratioOf(one, sensor.channels, witnesses);
      return Number.isNaN(ratio_log10) ? [] : [{ id: other.id, ratio_log10 }];
    });
    if (ratios.length === 0) return [];
    context.add(
      { record: sensor.id, branch: sensor.name, channel: one.channel },
      { measures: { colocated_ratio: [10 ** median(ratios.map(({ ratio_log10 }) => ratio_log10)), ''] } },
    );
    const against = ratios.filter(({ ratio_log10 }) => Math.abs(ratio_log10) > Math.log10(context.options.factor));
    if (2 * against.length <= ratios.length) return [];
    const [{ id, ratio_log10 }] = against;
    return [[one, `colocated sensors disagree: ${inWords(ratio_log10)} than ${id}; check both gains`] as const];
  });
  doubt(context, sensor, 'colocated-disagree', doubted);
  return doubted.length > 0;
}

/** Two points of a structure need not, nor two depths of a borehole. */
function moveAlike({ station: a }: Colocated, { station: b }: Colocated): boolean {
  // Some arrays state their depths only as elevations. Those of two stations may come from different surveys.
  const rise_m = a.code === b.code ? (a.elevation_m ?? NaN) - (b.elevation_m ?? NaN) || 0 : 0;
  const apart_m = Math.max(Math.abs(depthOf(a) - depthOf(b)), Math.abs(rise_m));
  return !isInStructure(a) && !isInStructure(b) && apart_m <= SAME_DEPTH_M;
}

/** Against the parallel channel or, where the sensors are turned differently, of both horizontals together. */
function ratioOf(one: Trace, own: readonly Trace[], others: readonly Trace[]): number {
  const turn_deg = (other: Trace) => Math.abs((other.azimuth_deg ?? NaN) - (one.azimuth_deg ?? NaN)) % 180;
  const alike = (all: readonly Trace[]) => all.filter(({ isVertical }) => isVertical === one.isVertical);
  const parallel = alike(others).find((it) => it.isVertical || Math.abs(turn_deg(it) - 90) >= 90 - PARALLEL_DEG);
  const [ours, theirs] = parallel ? [[one], [parallel]] : [alike(own), alike(others)];
  if (!parallel && (ours.length !== 2 || theirs.length !== 2 || ours.some((it) => it !== one && it.grade === 'bad')))
    return NaN;
  const ratios = PERIODS_S.flatMap((_, k) => {
    const [a, b] = [ours, theirs].map((traces) => traces.map(({ psa_cm_s2 }) => psa_cm_s2[k]));
    return [...a, ...b].includes(0) ? [] : [Math.log10(Math.hypot(...a) / Math.hypot(...b))];
  });
  return ratios.length < LEAST_PERIODS ? NaN : median(ratios);
}
