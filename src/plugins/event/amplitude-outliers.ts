import { defineEventStage, type Component, type EventContext, type Outcome } from '../../core/api.js';
import { distanceAndAzimuth, mean, minus, peak, pointOf } from '../../signal/index.js';
import { ruptureDistances } from '../../toolkit/index.js';
import {
  byBranch,
  depthOf,
  doubt,
  grouped,
  inWords,
  isInStructure,
  median,
  sensorSummary,
  type Channel,
  type Sensor,
  type SensorSummary,
} from './sensors.js';
import { trendAt, type Spot } from './trend.js';

interface Peaks {
  readonly pga_cm_s2: number;
  readonly pgv_cm_s?: number;
}

type Summary = SensorSummary<Peaks> & { readonly distance_km: number; readonly saturation_km: number };
type Choices = { readonly factor: number; readonly sigmas: number; readonly min_sites: number };

/** Deeper down, the surface's amplification is missing. */
const SURFACE_M = 10;
const USUAL = { magnitude: 5, depth_km: 10 };

export const amplitudeOutliers = defineEventStage({
  name: 'amplitude-outliers',
  version: '1',
  summary: "Doubts a sensor whose peaks lie far from the other stations' trend over distance, as with a wrong gain.",
  measures: ['trend_residual_log10'],
  doubts: { 'amplitude-outlier': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      factor: {
        type: 'number',
        exclusiveMinimum: 1,
        default: 5,
        description: 'An outlier is at least this many times stronger or weaker than the trend.',
      },
      sigmas: {
        type: 'number',
        minimum: 0,
        default: 2.5,
        description: 'It also lies at least this many standard deviations of the other stations from the trend.',
      },
      min_sites: {
        type: 'integer',
        minimum: 3,
        default: 4,
        description: 'The fewest other stations that make a trend.',
      },
    },
  },
  create: () => ({
    summarize: summaryOf,
    judge(members, context) {
      const branches = byBranch(members, context.earlier);
      context.note({ judged: Object.fromEntries(branches.map((all) => [all[0].name, judgeBranch(all, context)])) });
    },
  }),
});

/** Of a sensor on the ground whose distance is known. */
function summaryOf(outcome: Outcome): Summary | undefined {
  const summary = sensorSummary(outcome, peaksOf);
  const { station } = summary;
  const { event = {} } = outcome.branches[0]?.recording ?? outcome.input;
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  if (!site || isInStructure(station) || depthOf(station) > SURFACE_M) return undefined;
  const distance_km = event.rupture?.length
    ? ruptureDistances(event.rupture, site).rrup_km
    : epicentre && Math.hypot(distanceAndAzimuth(site, epicentre).distance_km, event.depth_km ?? USUAL.depth_km);
  // Within about this distance, motion stops growing (Yenier and Atkinson 2015).
  const saturation_km = 10 ** (0.235 * (event.magnitude ?? USUAL.magnitude) - 0.405);
  return distance_km === undefined ? undefined : { ...summary, distance_km, saturation_km };
}

/** Only a velocity that the chain or the input gives is free of drift. */
const peaksOf = ({ acc, vel }: Component): Peaks => ({
  pga_cm_s2: peak(minus(acc, mean(acc))),
  pgv_cm_s: vel && peak(vel),
});

const stationOf = ({ station }: Sensor<Summary>) => `${station.network}.${station.code}`;
const logDistance = (one: Sensor<Summary>) => Math.log10(Math.hypot(one.distance_km, one.saturation_km));
const average = (values: readonly number[]) => mean(Float64Array.from(values));

/** One spot for each station, however many sensors it has. */
function spotsOf(sensors: readonly Sensor<Summary>[], isVertical: boolean, name: keyof Peaks) {
  return [...grouped(sensors, stationOf)].flatMap(([station, own]): (Spot & { station: string })[] => {
    const levels = own
      .flatMap(({ channels }) => channels)
      .flatMap((one) => (one.isVertical === isVertical && one.grade !== 'bad' && one[name]) || [])
      .map(Math.log10);
    return levels.length > 0 ? [{ station, x: logDistance(own[0]), y: median(levels) }] : [];
  });
}

/** Returns how many sensors had a trend to be set against. */
function judgeBranch(sensors: readonly Sensor<Summary>[], context: EventContext<Choices>): number {
  // Among a few stations even one wrong gain tilts the line, so the trend is made again without what stood out.
  const first = sensors.map(fitterFor(sensors, context.options));
  const suspects = new Set(first.flatMap(outliersAmong).map(({ one }) => one));
  const rest = sensors.map((one) => ({ ...one, channels: one.channels.filter((channel) => !suspects.has(channel)) }));
  const all = suspects.size > 0 ? sensors.map(fitterFor(rest, context.options)) : first;
  sensors.forEach((sensor, i) => {
    // With too few others left, the first trend stands.
    const fits = all[i].length < first[i].length ? first[i] : all[i];
    for (const { one, residual } of fits)
      context.add(
        { record: sensor.id, branch: sensor.name, channel: one.channel },
        { measures: { trend_residual_log10: [residual, ''] } },
      );
    const place = `the trend of the other stations at ${Math.round(sensor.distance_km)} km`;
    const texts = outliersAmong(fits).map(
      ({ one, residual }) => [one, `amplitude outlier: ${inWords(residual)} than ${place}; check its gain`] as const,
    );
    doubt(context, sensor, 'amplitude-outlier', texts);
  });
  return first.filter(({ length }) => length > 0).length;
}

/** Sets a sensor's channels against the trends of the other stations among `witnesses`. */
function fitterFor(witnesses: readonly Sensor<Summary>[], { factor, sigmas, min_sites }: Choices) {
  const kinds = [false, true].flatMap((isVertical) =>
    (['pga_cm_s2', 'pgv_cm_s'] as const).map((name) => ({
      isVertical,
      name,
      spots: spotsOf(witnesses, isVertical, name),
    })),
  );
  return (sensor: Sensor<Summary>): Fit[] => {
    const station = stationOf(sensor);
    const trends = kinds.flatMap(({ spots, ...kind }) => {
      const others = spots.filter((spot) => spot.station !== station);
      return others.length < min_sites ? [] : [{ ...kind, ...trendAt(logDistance(sensor), others) }];
    });
    // A wrong gain moves PGA and PGV alike, while a site seldom amplifies both as much.
    return sensor.channels.flatMap((one): Fit[] => {
      const own = trends.filter(({ isVertical, name }) => isVertical === one.isVertical && one[name]);
      if (own.length === 0) return [];
      const least = Math.max(Math.log10(factor), sigmas * average(own.map(({ sigma }) => sigma)));
      const residual = average(own.map(({ name, y }) => Math.log10(one[name] ?? NaN) - y));
      return [{ one, residual, limit: Math.hypot(least, own[0].stretch) }];
    });
  };
}

interface Fit {
  readonly one: Channel;
  readonly residual: number;
  readonly limit: number;
}

/** All channels if most are beyond their limits, since they then share the cause. */
function outliersAmong(fits: readonly Fit[]): readonly Fit[] {
  const isWhole = Math.abs(median(fits.map(({ residual, limit }) => residual / limit))) > 1 && fits.length > 2;
  return isWhole ? fits : fits.filter(({ residual, limit }) => Math.abs(residual) > limit);
}
