import { defineStage, type Component, type Recording } from '../../core/api.js';
import { bursts } from './bursts.js';
import { checklist, firstFaults, type Faults, type Limits } from './checklist.js';
import { filledRuns } from './filled-runs.js';
import { softClipping } from './soft-clipping.js';
import { extentOf, type Extent } from './sample-faults.js';
import { rounded } from './wording.js';

const DOUBTS = {
  dead: 'bad',
  gaps: 'bad',
  clipping: 'bad',
  spikes: 'doubtful',
  rate: 'doubtful',
  'lead-in': 'doubtful',
  tail: 'doubtful',
  snr: 'bad',
  'second-event': 'doubtful',
  'crowded-peaks': 'doubtful',
  stuck: 'bad',
  filled: 'doubtful',
  padding: 'doubtful',
  bursts: 'bad',
  counts: 'bad',
  duplicate: 'bad',
} as const;

/** No recorder is this noisy, in cm/s² from peak to peak. */
const LOUDEST_NOISE_CM_S2 = 10;
/** An earthquake in m/s² or g spans less than this, and one in counts far more. */
const FEWEST_COUNTS = 50;

export const checkQuality = defineStage({
  ...checklist('2', Object.keys(DOUBTS), faultsOf),
  earlier: { '1': () => import('./earlier/check-quality-1.js').then(({ checkQuality }) => checkQuality) },
  doubts: DOUBTS,
});

function faultsOf(component: Component, limits: Limits, { components }: Recording): Faults {
  const extent = extentOf(component.acc);
  const faults = firstFaults(component, extent, limits);
  if (faults.dead || faults.gaps) return faults;
  const partners = components.filter(({ channel, derived }) => channel !== component.channel && !derived);
  const soft = softClipping(component, extent);
  // Film is read at its turning points, so its tops are often flat.
  const clipping = (component.instrument?.analog ? undefined : faults.clipping) ?? soft.clipping;
  // Film that starts and ends in the shaking is steady too.
  const isAllShaking =
    faults.snr && !component.uncalibrated && [component, ...partners].every(isLoud) && partners.length > 0;
  return {
    ...faults,
    ...(isAllShaking && {
      snr: undefined,
      'lead-in': 'short lead-in: it starts in the shaking, so it has no noise to judge',
    }),
    // Noise under one step of the digitiser leaves the lead-in flat, and the quietest live second is signal.
    ...(startsFlat(component) && { snr: undefined }),
    clipping,
    ...(!clipping && { ...soft, ...filledRuns(component, extent) }),
    bursts: clipping ? undefined : bursts(component, partners),
    counts: falseCounts(component, extent),
    duplicate: duplicate(component, partners),
  };
}

const startsFlat = ({ acc, dt_s }: Component) =>
  acc.subarray(0, Math.round(3 / dt_s)).every((value) => value === acc[0]);

function isLoud({ acc, dt_s }: Component): boolean {
  const { low, high } = extentOf(acc.subarray(0, Math.round(10 / dt_s)));
  return high - low > LOUDEST_NOISE_CM_S2;
}

function falseCounts({ acc, uncalibrated }: Component, { low, high }: Extent): string | undefined {
  return uncalibrated === 'counts' &&
    high - low < FEWEST_COUNTS &&
    !acc.every((value) => Number.isInteger(value - acc[0]))
    ? `not counts: its samples are fractions that span only ${rounded(high - low)}, so the response seems to have been removed already; leave out the metadata and give --units`
    : undefined;
}

function duplicate({ acc }: Component, partners: readonly Component[]): string | undefined {
  const twin = partners.find(
    (other) => other.acc.length === acc.length && other.acc.every((value, i) => value === acc[i]),
  );
  return twin && `duplicate: its samples are those of ${twin.channel}`;
}
