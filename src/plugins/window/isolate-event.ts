import {
  attach,
  defineStage,
  formatTime,
  parseUnit,
  Rejection,
  type Attachment,
  type Component,
  type Recording,
} from '../../core/api.js';
import { secondsAfter, slice } from '../../toolkit/index.js';
import { calmAfter, mattersOutside, withoutGaps, withoutRivals, type Span } from './event-window.js';
import { arrivalsOf, expectedPga, type Arrivals } from './expected.js';
import { earliestOf, levelsOf, phasesOf, type Levels, type Phase } from './phases.js';
import { namedShock, RIVAL, shockOf, strongestOf, type Shock } from './shock.js';

/** A time this close to a sample, in steps, is that sample's. */
const SLACK = 1e-6;
/** A longer file is continuous: if it misses the earthquake's time, it does not hold the earthquake. */
const LONGEST_TRIGGERED_S = 900;
/** Components that start further apart than this have a wrong date, and are taken to start together. */
const MAX_LATE_S = 86_400;
/** Of the strongest second. */
const PEAK_OVER_RMS = 3;
/** Without an origin time, another shock may be the one that was meant from these shares of the strongest. */
const MEANT = { earlier: 0.05, later: 0.7 };
/** Without an origin time, later shaking is another earthquake's only after a fall to this share. */
const LULL = 0.1;

export const isolateEvent = defineStage({
  name: 'isolate-event',
  version: '2',
  earlier: { '1': () => import('./earlier/isolate-event-1.js').then(({ isolateEvent }) => isolateEvent) },
  summary: 'Finds the named earthquake in a record, or else the strongest, and keeps it with its noise.',
  raw: true,
  measures: ({ trim }) => ['expected_pga_cm_s2', ...(trim === 'never' ? [] : ['event_window_s'])],
  labels: { window: ['event'], start: ['after-arrival'] },
  doubts: {
    'no-event': 'bad',
    'other-event': 'bad',
    clock: 'doubtful',
    overlap: 'doubtful',
    'several-events': 'doubtful',
  },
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
        description: 'Kept after the slowest waves have arrived and the shaking has died down, in s.',
      },
      trim: {
        type: 'string',
        enum: ['always', 'needed', 'never'],
        default: 'always',
        description:
          'needed leaves a record whole if it holds no other earthquake and no gap. never only judges the record.',
      },
    },
  },
  create: () => ({
    recording(given, { options: { anchor, trim }, optionsFor, note, each }) {
      const recording = attach(given, { measures: { expected_pga_cm_s2: [expectedPga(given), 'cm/s2'] } });
      const isByHand = ({ labels }: Component) => labels.window === 'given';
      const free = recording.components.filter((one) => !isByHand(one));
      if (free.length === 0) return recording;
      const earliest = earliestOf(free);
      const lateOf = (one: Component) => (secondsAfter(earliest, one) > MAX_LATE_S ? 0 : secondsAfter(earliest, one));
      const levels = levelsOf(free, lateOf);
      const phases = phasesOf(levels.typical);
      const arrivals = anchor === 'onset' ? undefined : arrivalsOf(recording, earliest.start_ns);
      if (anchor === 'origin' && !arrivals)
        throw new Rejection(
          earliest.start_ns === undefined
            ? 'the record has no start time; use anchor: onset'
            : 'the origin time is not known; give it with --event',
        );

      const length_s = levels.typical.length;
      const isCovered = arrivals && arrivals.last_s > 0 && arrivals.first_s < length_s;
      if (arrivals && !isCovered && (anchor === 'origin' || (length_s > LONGEST_TRIGGERED_S && trim !== 'never')))
        throw new Rejection(
          `the earthquake arrives at ${Math.round(arrivals.first_s)} s, outside the record, which starts at ${formatTime(earliest.start_ns ?? 0n)}`,
        );
      if (
        !arrivals &&
        phases.length === 1 &&
        (anchor === 'onset' || length_s > LONGEST_TRIGGERED_S) &&
        trim !== 'never'
      )
        throw new Rejection('no earthquake stands out from the noise; give its origin time with --event');
      const shock = isCovered
        ? namedShock(levels.typical, phases, arrivals, misfitOf(recording, earliest))
        : shockOf([strongestOf(phases)], phases, arrivals ? 'shifted' : 'timely');
      const timed = shock.fit === 'shifted' ? undefined : arrivals;
      const first_s = Math.min(shock.onset_s, timed?.first_s ?? Infinity);
      const last_s = Math.max(calmAfter(levels, shock), timed?.last_s ?? 0);
      note({
        anchor: timed ? 'origin' : 'onset',
        first_arrival_s: first_s,
        last_arrival_s: last_s,
        onset_s: shock.onset_s,
      });

      // A great earthquake may pause. Only its origin time and size tell that from a second one.
      const isParted = isCovered || (trim === 'always' && shock.next && shock.next.before < LULL * shock.level);
      const spanOf = ({ before_s, after_s }: { before_s: number; after_s: number }): Span => {
        const wide = withoutRivals(
          [first_s - before_s, last_s + after_s],
          levels,
          isParted ? shock : { ...shock, next: undefined },
        );
        const span = withoutGaps(wide, levels, shock);
        return trim === 'always' || (trim === 'needed' && mattersOutside(span, levels)) ? span : [0, Infinity];
      };
      const cut = each(recording, (component, { note: noteComponent }) => {
        if (isByHand(component) || trim === 'never') return component;
        const { acc, dt_s } = component;
        const [from_s, to_s] = spanOf(optionsFor(component)).map((time_s) => time_s - lateOf(component));
        const first = Math.max(0, Math.ceil(from_s / dt_s - SLACK));
        const last = Math.min(acc.length - 1, Math.floor(to_s / dt_s + SLACK));
        if (last <= first) throw new Rejection('this component does not cover the time of the earthquake');
        noteComponent({ first_sample: first, last_sample: last });
        return attach(slice(component, first, last), { labels: { window: 'event' } });
      });
      const kept_s = Math.max(...cut.components.map(({ acc, dt_s }) => (acc.length - 1) * dt_s));
      const startsLate = timed && !timed.isToMinute && timed.isLocated && timed.first_s < 0;
      return attach(cut, {
        labels: startsLate ? { start: 'after-arrival' } : {},
        measures: { event_window_s: [trim === 'never' ? undefined : kept_s, 's'] },
        warn: arrivals
          ? againstOrigin(shock, arrivals, levels, phases, trim === 'never')
          : withoutOrigin(shock, phases),
      });
    },
  }),
});

/** The decades between a level and the expected one. NaN unless both are known as accelerations. */
function misfitOf({ measures }: Recording, { uncalibrated, response }: Component): (level: number) => number {
  const unit = uncalibrated === 'counts' && response ? parseUnit(response.input_unit) : undefined;
  const gain = !uncalibrated
    ? 1
    : unit?.quantity === 'acceleration'
      ? unit.factor / (response?.sensitivity ?? NaN)
      : NaN;
  const expected = measures.expected_pga_cm_s2?.value ?? NaN;
  return (level) => Math.abs(Math.log10((PEAK_OVER_RMS * level * Math.abs(gain)) / expected));
}

const percentOf = (level: number, shock: Shock) => `${Math.round((100 * level) / shock.level)}%`;

function againstOrigin(
  shock: Shock,
  { first_s, last_s, isLocated, isToMinute }: Arrivals,
  { typical }: Levels,
  phases: readonly Phase[],
  isWhole: boolean,
): Attachment['warn'] {
  const delay_s = Math.round(shock.onset_s - first_s);
  const strongest = strongestOf(phases);
  const isTimely = shock.fit === 'timely';
  const earlier = typical.subarray(0, shock.onset_s).reduce((most, level) => Math.max(most, level || 0), 0);
  const isInCoda = shock.before > RIVAL * shock.level && earlier > 2 * shock.before;
  const isOvertaken = shock.top_s > last_s + Math.max(10, last_s - first_s);
  const isCutShort = shock.next && shock.next.before > RIVAL * shock.level && shock.next.level > shock.level / 2;
  return {
    'no-event':
      shock.fit === 'unseen' &&
      `nothing rises above the noise or an earlier coda when the earthquake should arrive, ${Math.round(first_s)} s into the record`,
    clock:
      shock.fit === 'shifted' &&
      `the shaking starts ${Math.abs(delay_s)} s ${delay_s < 0 ? 'before' : 'after'} the earthquake should arrive: the clock or the origin time is off, or this is another earthquake`,
    overlap:
      isTimely &&
      (isInCoda
        ? `it arrives in the coda of an earlier earthquake, which has ${percentOf(shock.before, shock)} of its level`
        : isOvertaken
          ? `the strongest shaking comes ${Math.round(shock.top_s - last_s)} s after its slowest waves, and may be another earthquake's`
          : isCutShort && `another earthquake arrives at ${shock.next?.onset_s} s, before its shaking has died down`),
    'several-events':
      shock.likelier &&
      `the shock at ${shock.likelier.onset_s} s suits the magnitude and distance better than the one that arrives on time; check the clock and the origin time`,
    'other-event':
      isWhole &&
      strongest.level > shock.level &&
      `the strongest shaking, at ${strongest.top_s} s, is another earthquake's; use a pipeline that cuts the record`,
    'origin-to-minute':
      isToMinute && 'the origin time is a whole minute, so the earthquake was sought over that minute',
    'no-coordinates':
      !isLocated && 'the distance is not known, so the earthquake was sought as if anywhere within 200 km',
  };
}

function withoutOrigin(shock: Shock, phases: readonly Phase[]): Attachment['warn'] {
  const isMeant = (phase: Phase, i: number) =>
    i > 0 && phase.onset_s < shock.onset_s
      ? phase.level >= MEANT.earlier * shock.level && phase.level > 10 * phase.before && phase.level > 3 * shock.before
      : phase.onset_s > shock.top_s && phase.level >= MEANT.later * shock.level && phase.before < LULL * shock.level;
  const other = phases.find(isMeant);
  return {
    'several-events':
      other &&
      `the record holds several earthquakes, and the strongest was taken, at ${shock.onset_s} s; one at ${other.onset_s} s has ${percentOf(other.level, shock)} of its level. Name yours with --event`,
  };
}
