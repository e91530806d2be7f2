import { attach, defineStage, Rejection, type Component } from '../../core/api.js';
import { butterworth, findTiming, hasTail, mean, motionOf } from '../../signal/index.js';
import { curvesOf, fanOf } from './ebasco-curves.js';
import { checkPoints, cornerOption, DEFAULT_CORNER_HZ, ebascoOptions } from './ebasco-options.js';
import { candidateGrid, type Points } from './ebasco/candidates.js';
import { correctedDisplacement } from './ebasco/finish.js';
import { flattest, search, smallAtBreaks, smallJumps } from './ebasco/search.js';

/** Candidates this close to the best flatness are as good as it, and their offsets show how sure the result is. */
const NEAR_BEST = 0.9;
const MAX_CANDIDATES = 1_000_000;

const METHOD_2021 = {
  name: 'ebasco',
  summary: 'Removes three lines from the velocity and keeps the permanent displacement (Schiappapietra et al. 2021).',
  options: ebascoOptions({ t3: 20, ta: 5, corner_hz: DEFAULT_CORNER_HZ }, 'the acceleration there'),
  grid: { t1From: 1e-5, t3Spacing: 'log' },
  rule: smallAtBreaks,
} as const;

const METHOD_2019 = {
  name: 'ebasco-2019',
  summary:
    "The first eBASCO: fewer T3, a limit on the correction's jumps, no filter and no taper (D'Amico et al. 2019).",
  options: ebascoOptions({ t3: 5, ta: 0, corner_hz: 0 }, 'the peak acceleration'),
  grid: { t1From: 1e-6, t3Spacing: 'linear' },
  rule: smallJumps,
} as const;

export const [ebasco, ebasco2019] = [METHOD_2021, METHOD_2019].map(({ name, summary, options, grid, rule }) =>
  defineStage({
    name,
    version: '2',
    earlier: { '1': { defaults: { alternatives: false } } },
    summary,
    describes: true,
    linear: ['pd_*'],
    doubts: { 'already-processed': 'doubtful', 'not-at-rest': 'doubtful', 'beyond-eps': 'doubtful' },
    measures: ['t1_s', 't2_s', 't3_s', 'flatness', 'pd_cm', 'pd_spread_cm', 'lowpass_hz', 'filter_order'],
    options,
    check: (given) =>
      given.t1 * given.t2 * given.t3 > MAX_CANDIDATES
        ? `t1 × t2 × t3 is over the limit of ${MAX_CANDIDATES} candidates`
        : checkPoints(given),
    create: () => ({
      component(component, { options, recording, note }) {
        const { dt_s } = component;
        const warn: Record<string, string | false> = {
          'already-processed':
            (component.history === 'processed' || component.method === 'P') &&
            'the record was already processed; if it was high-passed, its permanent displacement is lost and pd_cm means nothing',
          'not-at-rest':
            !hasTail(findTiming([component.acc], dt_s, true)) &&
            'the record ends before the ground is at rest, so pd_cm cannot be told from drift',
        };
        const given = givenPoints(component, options);
        const lowpass_hz = lowpassCorner(options[cornerOption(component, recording)], dt_s, warn);
        const searchWith = (points: Partial<Points>) =>
          search(component.acc, dt_s, (acc) =>
            candidateGrid(acc, { ...grid, counts: options, given: points, t1Spacing: options.t1_spacing }),
          );
        const { acc, candidates } = searchWith(given);
        if (candidates.length === 0)
          throw new Rejection(
            'no candidate has T1 < T3 < T2 with a tail after it; check the cut and any points given by hand',
          );

        const accepted = candidates.filter(rule(acc, options.eps));
        if (accepted.length === 0) {
          const fault = `none of the ${candidates.length} candidates keeps its correction at T1 and T2 within eps = ${options.eps}`;
          if (given.t1 === undefined && given.t2 === undefined) throw new Rejection(fault);
          warn['beyond-eps'] = `${fault}; the points given by hand were used all the same`;
        }
        const contenders = accepted.length > 0 ? accepted : candidates;
        const best = flattest(contenders);
        // Choosing a point does not make the offset any surer.
        const isByHand = Object.values(given).some((point) => point !== undefined);
        const free = isByHand && options.alternatives ? searchWith({}).candidates.filter(rule(acc, options.eps)) : [];
        const rivals = free.length > 0 ? free : contenders;
        const least = NEAR_BEST * flattest(rivals).flatness;
        const fan = fanOf(rivals.filter(({ flatness }) => flatness >= least));
        const offsets_cm = [...fan, ...(free.length > 0 ? [best] : [])].map(({ offset_cm }) => offset_cm);

        const lowpass = lowpass_hz ? butterworth('lowpass', options.fo, lowpass_hz, dt_s) : [];
        const dis = correctedDisplacement(acc, dt_s, best, lowpass, Math.round((options.ta / 100) * acc.length));
        const points = inSeconds(best, dt_s);
        const { initial_cm_s2, middle_cm_s2, final_cm_s2 } = best;
        note({
          ...points,
          tried: candidates.length,
          accepted: accepted.length,
          initial_cm_s2,
          middle_cm_s2,
          final_cm_s2,
          lowpass_hz,
          candidates: fan.map((other) => ({
            ...inSeconds(other, dt_s),
            flatness: other.flatness,
            pd_cm: other.offset_cm,
          })),
        });
        const manual = component.manual || isByHand;
        return attach(
          { ...component, ...motionOf(dis, dt_s), method: 'B', manual, curves: curvesOf(best, fan, dis, dt_s) },
          {
            warn,
            measures: {
              t1_s: [points.t1_s, 's'],
              t2_s: [points.t2_s, 's'],
              t3_s: [points.t3_s, 's'],
              flatness: [best.flatness, 's/cm3'],
              pd_cm: [mean(dis.subarray(best.t3)), 'cm'],
              pd_spread_cm: [Math.max(...offsets_cm) - Math.min(...offsets_cm), 'cm'],
              lowpass_hz: [lowpass_hz, 'Hz'],
              filter_order: [lowpass_hz && options.fo, ''],
            },
          },
        );
      },
    }),
  }),
);

function givenPoints(
  { acc, dt_s }: Component,
  times: { t1_s?: number; t2_s?: number; t3_s?: number },
): Partial<Points> {
  const sampleOf = (name: keyof typeof times) => {
    const time_s = times[name];
    if (time_s === undefined) return undefined;
    const sample = Math.max(1, Math.round(time_s / dt_s));
    if (sample > acc.length - 3)
      throw new Rejection(`${name} is ${time_s} s, but the cut record ends at ${tidy((acc.length - 1) * dt_s)} s`);
    return sample;
  };
  return { t1: sampleOf('t1_s'), t2: sampleOf('t2_s'), t3: sampleOf('t3_s') };
}

/** Only the default corner gives way to a low rate. */
function lowpassCorner(corner_hz: number, dt_s: number, warn: Record<string, string | false>): number | undefined {
  const nyquist_hz = tidy(0.5 / dt_s);
  if (corner_hz < nyquist_hz) return corner_hz || undefined;
  if (corner_hz !== DEFAULT_CORNER_HZ)
    throw new Rejection(`the low-pass corner, ${corner_hz} Hz, must be below the Nyquist frequency, ${nyquist_hz} Hz`);
  const lowered_hz = tidy(0.8 * nyquist_hz);
  warn['lowpass-lowered'] =
    `the low-pass corner was lowered from ${corner_hz} Hz to ${lowered_hz} Hz, 80% of the Nyquist frequency`;
  return lowered_hz;
}

const tidy = (value: number) => Number(value.toPrecision(12));
const inSeconds = ({ t1, t2, t3 }: Points, dt_s: number) => ({
  t1_s: tidy(t1 * dt_s),
  t2_s: tidy(t2 * dt_s),
  t3_s: tidy(t3 * dt_s),
});
