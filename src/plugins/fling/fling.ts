import { attach, defineStage, Rejection, type Component, type ComponentContext } from '../../core/api.js';
import { motionOf } from '../../signal/index.js';
import { OFFSET_LABELS, offsetLabel, slice } from '../../toolkit/index.js';
import { checkGnss, gnssOffset, type GnssOffset } from './constraint.js';
import { curvesOf } from './curves.js';
import { strayEnding } from './ending.js';
import { intervalOf } from './model/estimate.js';
import { OBSTACLES } from './obstacle.js';
import { DEFAULT_LOWPASS_HZ, flingOptions, LOWPASS_ORDER } from './options.js';
import { groupsOf, MIN_LENGTH_S, MIN_SAMPLES, solve, type Solution } from './solve.js';

export const fling = defineStage({
  name: 'fling',
  version: '1',
  summary: 'Separates the permanent displacement from tilt and drift, and gives it a 90% interval.',
  consults: ['check_clipping'],
  measures: ['pd_cm', 'pd_low_cm', 'pd_high_cm', 'lowpass_hz', 'filter_order'],
  labels: {
    offset: OFFSET_LABELS,
    offset_reason: Object.keys(OBSTACLES),
    offset_constraint: ['gnss'],
  },
  describes: true,
  linear: ['pd_*'],
  doubts: { 'stray-ending': 'doubtful', 'gnss-disagrees': 'doubtful' },
  options: flingOptions,
  check: checkGnss,
  create: () => ({
    recording(recording, { each, options: { lowpass_hz } }) {
      const groups = groupsOf(recording.components, lowpass_hz);
      const gnss = new Map<string, GnssOffset | undefined>();
      const fit = each(recording, (component, { options }) => {
        const member = groups.flat().find(({ input }) => input.channel === component.channel);
        if (!member) throw new Rejection(`the record must hold at least ${MIN_SAMPLES} samples and ${MIN_LENGTH_S} s`);
        if (options.lowpass_hz !== lowpass_hz) throw new Error('override: set lowpass_hz for the whole recording');
        if (member.lowpass_hz < lowpass_hz && lowpass_hz !== DEFAULT_LOWPASS_HZ)
          throw new Rejection(`the low-pass corner, ${lowpass_hz} Hz, must be below the Nyquist frequency`);
        gnss.set(component.channel, gnssOffset(member.input, recording, member.scene.timing, options));
        return component;
      });
      const solutions = groups.flatMap((group) => solve(group, gnss));
      return each(fit, ({ channel }, context) =>
        corrected(solutions.filter(({ input }) => input.channel === channel)[0], context),
      );
    },
  }),
});

type Context = ComponentContext<{
  lowpass_hz: number;
  azimuth_sigma_deg: number;
  gain_sigma: number;
  gnss_offsets?: { name: string };
}>;

function corrected(
  { input, scene, gnss, estimate, alone, across_cm, lowpass_hz, obstacle }: Solution,
  { options, note }: Context,
): Component {
  const { timing, dt_s, start_s } = scene;
  if (!Number.isFinite(estimate.offset))
    throw new Rejection('the record holds no shaking that stands out from its level');
  const first = Math.round(start_s / dt_s);
  const last = first + scene.acc.length - 1;
  const cut = slice(input, first, last);
  const calibration_cm = Math.hypot(
    options.gain_sigma * alone.offset,
    (options.azimuth_sigma_deg * Math.PI * across_cm) / 180,
  );
  const own = intervalOf(alone, calibration_cm);
  const [low, high] = gnss ? intervalOf(estimate, obstacle ? gnss.sigma : 0) : own;
  const known = !obstacle || gnss !== undefined;

  const isFar = !obstacle && gnss && (gnss.offset < own[0] - 3 * gnss.sigma || gnss.offset > own[1] + 3 * gnss.sigma);
  const warn = {
    'stray-ending': known && strayEnding(estimate.dis, estimate.offset),
    'offset-unavailable':
      obstacle && `${OBSTACLES[obstacle]}; its permanent displacement ${gnss ? 'is that of GNSS' : 'is not given'}`,
    'gnss-disagrees':
      isFar &&
      `the GNSS offset, ${gnss.offset.toFixed(1)} cm, is far from the ${own[0].toFixed(1)} to ${own[1].toFixed(1)} cm that the record gives alone`,
    'lowpass-lowered':
      lowpass_hz < options.lowpass_hz &&
      `the low-pass corner was lowered to ${lowpass_hz} Hz, 80% of the Nyquist frequency`,
    'no-gnss': options.gnss_offsets && !gnss && `${options.gnss_offsets.name} has no offset for this component`,
  };

  const [onset_s, t5_s, t95_s] = [timing.onset_s, timing.t5_s, timing.t95_s].map((t) =>
    Number((t - start_s).toFixed(3)),
  );
  note({
    first_sample: first,
    last_sample: last,
    onset_s,
    t5_s,
    t95_s,
    calibration_sigma_cm: calibration_cm,
    gnss: gnss && { source: gnss.source, offset_cm: gnss.offset, sigma_cm: gnss.sigma },
    without_gnss: gnss && !obstacle ? { pd_cm: alone.offset, pd_low_cm: own[0], pd_high_cm: own[1] } : undefined,
  });
  const curves = curvesOf(cut.acc, scene, estimate, [low, high], gnss);
  const cm = (value: number) => [known ? value : undefined, 'cm'] as const;
  return attach(
    { ...cut, ...motionOf(estimate.dis, dt_s), method: 'F', curves: known ? curves : { baseline: curves.baseline } },
    {
      warn,
      measures: {
        pd_cm: cm(estimate.offset),
        pd_low_cm: cm(low),
        pd_high_cm: cm(high),
        lowpass_hz: [lowpass_hz || undefined, 'Hz'],
        filter_order: [lowpass_hz ? LOWPASS_ORDER : undefined, ''],
      },
      labels: {
        offset: known ? offsetLabel(low, high) : 'unavailable',
        ...(!known && { offset_reason: obstacle }),
        ...(gnss && { offset_constraint: 'gnss' }),
      },
    },
  );
}
