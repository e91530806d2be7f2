// Frozen: stored trails and locks name this version.
import { attach, defineStage, formatTime, Rejection, type Component, type Recording } from '../../../core/api.js';
import {
  blockOf,
  distanceAndAzimuth,
  envelopeOf,
  peakIndex,
  pickOnset,
  pointOf,
  quantile,
} from '../../../signal/index.js';
import { secondsAfter, slice } from '../../../toolkit/index.js';

/** No wave is faster through the crust and upper mantle, and little strong motion is slower. */
const SPEED_KM_S = { first: 8, last: 2.5 };
/** Shaking is this many times the noise. Going back from its peak, it began after a quiet spell of this length. */
const TRIGGER = { ratio: 3, share: 0.005, quiet_s: 5 };
/** A time this close to a sample, in steps, is that sample's. */
const SLACK = 1e-6;

export const isolateEvent = defineStage({
  name: 'isolate-event',
  version: '1',
  summary: 'Keeps one earthquake of a long or continuous file, found from its origin time or from its onset.',
  raw: true,
  labels: { window: ['event'] },
  options: {
    type: 'object',
    properties: {
      anchor: {
        type: 'string',
        enum: ['auto', 'origin', 'onset'],
        default: 'auto',
        description: 'auto goes by the origin time if it is known, and else by the onset of the strongest shaking.',
      },
      before_s: { type: 'number', minimum: 0, default: 30, description: 'Kept before the first arrival, in s.' },
      after_s: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 180,
        description: 'Kept after the onset or, going by the origin, after the slowest waves arrive, in s.',
      },
    },
  },
  create: () => ({
    recording(recording, { options, optionsFor, note, each }) {
      const reference = recording.components[0];
      const hasOrigin = recording.event?.time_ns !== undefined && reference.start_ns !== undefined;
      const anchor = options.anchor === 'auto' ? (hasOrigin ? 'origin' : 'onset') : options.anchor;
      const [first_s, last_s] = anchor === 'origin' ? arrivals(recording) : onset(recording);
      note({ anchor, first_arrival_s: first_s, last_arrival_s: last_s });
      return each(recording, (component, { note: noteComponent }) => {
        const { acc, dt_s } = component;
        const { before_s, after_s } = optionsFor(component);
        const late_s = secondsAfter(reference, component);
        const first = Math.max(0, Math.ceil((first_s - before_s - late_s) / dt_s - SLACK));
        const last = Math.min(acc.length - 1, Math.floor((last_s + after_s - late_s) / dt_s + SLACK));
        if (last <= first || first_s - late_s >= (acc.length - 1) * dt_s) {
          const start = component.start_ns === undefined ? '' : `, which starts at ${formatTime(component.start_ns)}`;
          throw new Rejection(
            `the earthquake arrives at ${Math.round(first_s - late_s)} s, outside the record${start}`,
          );
        }
        noteComponent({ first_sample: first, last_sample: last });
        return attach(slice(component, first, last), { labels: { window: 'event' } });
      });
    },
  }),
});

/** When the first and the slowest waves can arrive, in s from the first component's start. */
function arrivals({ event, station, components: [{ start_ns }] }: Recording): [number, number] {
  if (event?.time_ns === undefined) throw new Rejection('the origin time is not known; give it with --event');
  if (start_ns === undefined) throw new Rejection('the record has no start time; use anchor: onset');
  const origin_s = Number(event.time_ns - start_ns) / 1e9;
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  const epicentral_km = site && epicentre ? distanceAndAzimuth(site, epicentre).distance_km : 0;
  const distance_km = Math.hypot(epicentral_km, event.depth_km ?? 0);
  return [origin_s + distance_km / SPEED_KM_S.first, origin_s + distance_km / SPEED_KM_S.last];
}

/** The earliest onset among the components that show the event clearly: one window serves them all. */
function onset({ components }: Recording): [number, number] {
  const picks = components.flatMap((component) => {
    const pick = pickEvent(component);
    const late_s = secondsAfter(components[0], component);
    return pick ? { ...pick, onset_s: pick.onset_s + late_s, peak_s: pick.peak_s + late_s } : [];
  });
  if (picks.length === 0)
    throw new Rejection('no earthquake stands out from the noise; give its origin time with --event');
  // A glitch on one channel must not outvote the others.
  const middle = picks.toSorted((a, b) => a.peak_s - b.peak_s)[Math.floor((picks.length - 1) / 2)];
  const agreeing = picks.filter(({ onset_s, peak_s }) => onset_s <= middle.peak_s && peak_s >= middle.onset_s);
  const onset_s = Math.min(...agreeing.map((pick) => pick.onset_s));
  return [onset_s, onset_s];
}

function pickEvent({ acc, dt_s }: Component): { onset_s: number; peak_s: number } | undefined {
  const block = blockOf(dt_s);
  const envelope = envelopeOf(acc, block).map((level) => level || 0);
  const top = peakIndex(envelope);
  const noise = quantile(
    envelope.filter((level) => level > 0),
    0.1,
  );
  const trigger = Math.max(TRIGGER.ratio * noise, TRIGGER.share * envelope[top]);
  if (!(envelope[top] > trigger)) return undefined;
  const spell = Math.ceil(TRIGGER.quiet_s / (block * dt_s));
  let first = top;
  for (let k = top; k >= Math.max(0, first - spell); k--) if (envelope[k] > trigger) first = k;
  const from = Math.max(0, first - spell) * block;
  const around = acc.subarray(from, (first + 1) * block);
  const index = around.every(Number.isFinite) ? from + pickOnset(around, around.length - 1).index : first * block;
  return { onset_s: index * dt_s, peak_s: (top + 1) * block * dt_s };
}
