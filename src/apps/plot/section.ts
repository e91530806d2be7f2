import { isVertical, type Component } from '../../core/api.js';
import { UsageError } from '../../core/errors.js';
import { extentOf } from '../../plugins/output/charts/chart.js';
import { directionOf } from '../../plugins/output/charts/display.js';
import { figureOf } from '../../plugins/output/charts/svg.js';
import { distanceAndAzimuth, pointOf } from '../../signal/index.js';
import { columnWidth, type Sheet } from './sheet.js';
import type { Subject } from './subject.js';
import { drawnOf, marksOf, TRACES, tracesToDraw, windowOf, type Framing } from './traces.js';

const MOST_STATIONS = 40;

/** East or west, north or south, and vertical. */
const columnOf = (component: Component) =>
  isVertical(component) ? 2 : Math.abs(Math.sin(((component.azimuth_deg ?? 0) * Math.PI) / 180)) > Math.SQRT1_2 ? 0 : 1;

/** One trace of several stations: a row for each, on its own scale, the nearest first. */
export function sectionSheet(subjects: readonly Subject[], framing: Framing, warn: (text: string) => void): Sheet {
  const placed = subjects.flatMap((subject) => {
    const { id, station, event, measures } = subject.branches[0].recording;
    const [site, epicentre] = [pointOf(station), pointOf(event)];
    if (!site || !epicentre) warn(`${id} is left out: its station or its event has no coordinates`);
    return site && epicentre
      ? {
          subject,
          station,
          event,
          rjb_km: measures.rjb_km?.value,
          repi_km: distanceAndAzimuth(site, epicentre).distance_km,
        }
      : [];
  });
  if (placed.length === 0) throw new UsageError('no recording has a distance; give the event with --event');
  if (placed.length > MOST_STATIONS)
    throw new UsageError(
      `${placed.length} recordings are over the limit of ${MOST_STATIONS}; name fewer files, or use --record`,
    );
  if (framing.traces && framing.traces.length > 1) throw new UsageError('--traces: a section shows one trace');
  const distance = placed.every(({ rjb_km }) => rjb_km !== undefined) ? 'rjb_km' : 'repi_km';
  const firstOf = ({ input, branches }: Subject) =>
    (input ?? branches[0].recording).components.map(({ start_ns }) => start_ns);
  const origin_ns = placed.every(({ subject }) => !firstOf(subject).includes(undefined))
    ? placed[0].event?.time_ns
    : undefined;
  const stations = placed
    .sort((a, b) => a[distance] - b[distance])
    .map((one) => {
      const lead_s =
        origin_ns === undefined
          ? 0
          : Math.min(...firstOf(one.subject).map((start_ns) => Number(start_ns! - origin_ns) / 1e9));
      const drawn = drawnOf(one.subject, false).filter(({ component }) => !component.derived);
      return { ...one, drawn: drawn.map((line) => ({ ...line, start_s: line.start_s + lead_s })) };
    });
  const all = stations.flatMap(({ drawn }) => drawn);
  const trace = tracesToDraw(
    all,
    subjects.every(({ input }) => input),
    framing,
  ).at(-1)!;
  const window = windowOf(all, framing);
  const time = `time from ${origin_ns === undefined ? "each record's earliest sample" : 'the origin'} (s)`;
  const rows = stations.map((one, row) => {
    const channels = [...new Map(one.drawn.map(({ component }) => [component.channel, component])).values()].sort(
      (a, b) => columnOf(a) - columnOf(b),
    );
    const marks = channels.map(({ channel }) =>
      one.drawn
        .filter(({ component }) => component.channel === channel)
        .flatMap((line) => marksOf(line, trace, window, framing)),
    );
    const isLast = row === stations.length - 1;
    return channels.map((component, i) => ({
      name: `${one.station.code} ${component.channel}`,
      title: `${one.station.code}, ${figureOf(one[distance], 3)} km`,
      note: [component.channel, directionOf(component)].filter(Boolean).join(', '),
      width: columnWidth(3),
      height: isLast ? 130 : 112,
      x: { domain: window, name: time, label: isLast ? time : undefined },
      y: {
        domain: extentOf(marks.flat().flatMap(({ y, y2 }) => [y, y2])),
        label: component.uncalibrated ?? TRACES[trace].unit,
      },
      marks: marks[i],
      legend: false,
    }));
  });
  const { event } = stations[0];
  const by = distance === 'rjb_km' ? 'Joyner-Boore' : 'epicentral';
  return { rows, heading: [`${event?.name ?? event?.id ?? 'One event'}: ${TRACES[trace].name}, by ${by} distance`] };
}
