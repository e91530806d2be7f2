import { attach, defineStage, isVertical, type Component, type Recording } from '../../core/api.js';
import { envelopeOf, peak } from '../../signal/index.js';
import { aroundPeak, CAUSES, lossTo } from './account.js';
import { DOUBTED, type Band } from './corners.js';
import {
  commonBand,
  customaryHighpassHz,
  findBand,
  nothing,
  PICK_OPTIONS,
  PICK_TRAITS,
  STRONG,
  twoDigits,
  withPicks,
  type Finding,
  type Settings,
} from './find-band.js';
import { leadInDisplacement } from './lead-in-displacement.js';
import { noiseEnd } from './noise-window.js';
import { highestHz, type Range } from './usable-band.js';

/** The noise window must hold this many cycles of the high-pass corner. */
const CYCLES = 1.3;
/** Corners are tried in steps of this factor. */
const STEP = 1.15;
/**
 * A corner may take this share of the peak, and what noise of this many standard deviations could have added. The few
 * seconds around the peak cannot judge a high-pass under `lowest_hz`.
 */
const PEAK = { loss: 0.05, sigmas: 2, lowest_hz: 0.5 };

/** A corner, and the key in `CAUSES` of what set it. */
type Corner = readonly [hz: number, cause: string];

interface Pick {
  readonly component: Component;
  readonly options: Settings & { readonly common: boolean; readonly max_lead_in_displacement: number };
  readonly found: Finding;
  low: Corner;
  high: Corner;
}

const highest = (...corners: Corner[]) => corners.reduce((best, one) => (one[0] > best[0] ? one : best));
const lowest = (...corners: Corner[]) => corners.reduce((best, one) => (one[0] < best[0] ? one : best));
const bandOf = ({ low, high }: Pick): Range => [low[0], high[0]];

export const pickCorners = defineStage({
  ...PICK_TRAITS,
  version: '2',
  earlier: { '1': () => import('./earlier/pick-corners-1.js').then(({ pickCorners }) => pickCorners) },
  summary: 'Picks filter corners from the noise and the displacement, or else the spectral minimum or the magnitude.',
  labels: { ...PICK_TRAITS.labels, highpass_by: Object.keys(CAUSES), lowpass_by: Object.keys(CAUSES) },
  doubts: { 'corners-by-limits': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      ...PICK_OPTIONS,
      min_highpass: {
        ...PICK_OPTIONS.min_highpass,
        description:
          'The lowest corner picked, in Hz. Unset, only a record without a noise window has one: 0.1 Hz up to magnitude 6.5, and a tenth of that two units above.',
      },
      common: {
        ...PICK_OPTIONS.common,
        description:
          'Give the horizontals one band, and the vertical too if that moves no corner by more than a factor of 2.',
      },
      max_lead_in_displacement: {
        type: 'number',
        exclusiveMinimum: 0,
        maximum: 1,
        default: 0.06,
        description:
          'The high-pass corner rises until the displacement before the earthquake is within this fraction of its peak.',
      },
    },
  },
  create: () => ({
    recording(recording, { each }) {
      const picks: Pick[] = [];
      const examined = each(recording, (component, { options, note }) => {
        let found = findBand(component, recording, options, (one) => noiseEnd(one, recording));
        if (found.band) {
          const pick = withinLimits(component, recording, options, found, found.band);
          const [low, high] = bandOf(pick);
          if (low > 0 && low < high) picks.push(pick);
          else found = { ...found, ...nothing(`the limits leave no band: it would run from ${low} Hz to ${high} Hz`) };
          note({ own_band_hz: [low, high] });
        }
        note({ by: found.by });
        return attach(component, { ...found, labels: { corners: found.by } });
      });
      const together = picks.filter(({ options }) => options.common);
      for (const group of [together, ...picks.filter((pick) => !together.includes(pick)).map((pick) => [pick])])
        settleDisplacement(group, recording);
      share(together);
      return each(examined, (component, { note }) => {
        const pick = picks.find((one) => one.component.channel === component.channel);
        if (!pick) return withPicks(component);
        note({ highpass_hz: pick.low[0], lowpass_hz: pick.high[0] });
        return attach(withPicks(component, bandOf(pick)), {
          labels: { highpass_by: pick.low[1], lowpass_by: pick.high[1] },
          warn: { 'strong-at-corner': strongAtCorner(pick) },
        });
      });
    },
  }),
});

function withinLimits(
  component: Component,
  recording: Recording,
  options: Pick['options'],
  found: Finding,
  band: Range,
): Pick {
  const { dt_s } = component;
  const { arrival, by } = found;
  const cause = by === 'snr' ? 'noise' : by;
  const least = highest(
    [options.min_highpass ?? (arrival ? 0 : twoDigits(customaryHighpassHz(recording), Math.ceil)), 'min_highpass'],
    [arrival ? twoDigits(CYCLES / (arrival * dt_s), Math.ceil) : 0, 'noise-window'],
  );
  const low = highest(least, [twoDigits(band[0], Math.ceil), cause]);
  const ceiling = lowest([options.max_lowpass, 'max_lowpass'], [twoDigits(highestHz(dt_s), Math.floor), 'rate']);
  const own: Corner = [twoDigits(Math.min(band[1], 1 / dt_s), Math.floor), by === 'minimum' ? 'magnitude' : cause];
  const pick = { component, options, found, low, high: lowest(ceiling, own) };
  // Asked for by name, the magnitude's band stands.
  if (options.method === 'magnitude') return pick;
  const floor = highest(least, [PEAK.lowest_hz, 'peak']);
  return {
    ...pick,
    low: sparingPeak(pick, 'highpass', low, floor),
    high: sparingPeak(pick, 'lowpass', pick.high, ceiling),
  };
}

/** Moves a corner outwards, as far as `limit`, until it takes no more of the peak than noise explains. */
function sparingPeak({ component, found: { arrival } }: Pick, kind: keyof Band, corner: Corner, limit: Corner): Corner {
  const isShort = (hz: number) => (kind === 'lowpass' ? hz < limit[0] : hz > limit[0]);
  if (!isShort(corner[0])) return corner;
  const samples = aroundPeak(component);
  const noise = arrival ? envelopeOf(component.acc.subarray(0, arrival), arrival)[0] : 0;
  const allowed = PEAK.loss + (PEAK.sigmas * noise) / peak(samples);
  let [hz] = corner;
  while (isShort(hz) && lossTo(kind, hz, samples, component.dt_s) > allowed)
    hz = kind === 'lowpass' ? twoDigits(STEP * hz, Math.ceil) : twoDigits(hz / STEP, Math.floor);
  return !isShort(hz) ? limit : hz === corner[0] ? corner : [hz, 'peak'];
}

/**
 * Tilt and baseline shifts come with the shaking, so the noise does not show them; the displacement does. One corner
 * serves the whole sensor. A true fling never leaves the lead-in at rest, so the search ends at the customary corner,
 * which rises below magnitude 6 as the source's does.
 */
function settleDisplacement(picks: readonly Pick[], recording: Recording): void {
  const judged = picks.flatMap((pick) =>
    pick.found.arrival ? { pick, ratioAt: leadInDisplacement(pick.component, pick.found.arrival) } : [],
  );
  const small = 10 ** (Math.min(1.4, Math.max(0, 6 - (recording.event?.magnitude ?? 6))) / 2);
  const limit_hz = twoDigits(small * customaryHighpassHz(recording), Math.ceil);
  let hz = Math.min(...judged.map(({ pick }) => pick.low[0]));
  const isRestless = ({ pick, ratioAt }: (typeof judged)[number]) =>
    pick.low[0] < limit_hz && ratioAt(Math.max(hz, pick.low[0])) > pick.options.max_lead_in_displacement;
  while (hz < limit_hz && judged.some(isRestless)) hz = Math.min(limit_hz, twoDigits(STEP * hz, Math.ceil));
  for (const { pick } of judged) if (2 * hz <= pick.high[0]) pick.low = highest(pick.low, [hz, 'displacement']);
}

/** The horizontals get one band, since they are combined. The vertical joins them if that costs little. */
function share(picks: readonly Pick[]): void {
  const isAlike = picks.length > 0 && commonBand(picks.map(bandOf));
  const group = isAlike ? picks : picks.filter(({ component }) => !isVertical(component));
  if (group.length < 2) return;
  const low_hz = Math.max(...group.map(({ low }) => low[0]));
  const narrowest: Corner = [Math.min(...group.map(({ high }) => high[0])), 'partner'];
  const wanted_hz = Math.max(...group.map((pick) => sparingPeak(pick, 'lowpass', narrowest, pick.high)[0]));
  const high_hz = Math.min(
    wanted_hz,
    ...group.map(({ component }) => twoDigits(highestHz(component.dt_s), Math.floor)),
  );
  if (high_hz < 2 * low_hz) return;
  for (const pick of group) {
    if (pick.low[0] !== low_hz) pick.low = [low_hz, 'partner'];
    if (pick.high[0] !== high_hz) pick.high = [high_hz, 'partner'];
  }
}

function strongAtCorner({ found, low: [hz, cause] }: Pick): string | undefined {
  const fas = found.spectra?.fas;
  const share =
    fas && cause !== 'noise' ? fas.values[fas.abscissae.findIndex((one) => one >= hz)] / peak(fas.values) : 0;
  const corner = cause === 'min_highpass' ? 'the lowest corner allowed' : 'the high-pass corner';
  const why = cause === 'min_highpass' ? 'see min_highpass' : CAUSES[cause];
  return share > STRONG ? `${DOUBTED}the signal is still strong at ${corner}, ${hz} Hz; ${why}` : undefined;
}
