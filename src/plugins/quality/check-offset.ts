import { attach, defineStage, warningCodes, type Branch, type Component } from '../../core/api.js';
import { rounded } from './wording.js';

/** How far a permanent displacement may be off and still count as right, as in the comparison with GNSS. */
const toleranceOf = (pd_cm: number) => Math.max(5, 0.2 * Math.abs(pd_cm));
const cm = (value: number) => `${rounded(value)} cm`;

export const checkOffset = defineStage({
  name: 'check-offset',
  version: '1',
  summary:
    'Withholds an offset that the sensor cannot hold, and doubts one that is unsure or that another branch contradicts.',
  consults: ['pd_cm'],
  labels: { offset: ['unavailable'], offset_reason: ['sensor'] },
  doubts: { 'offset-spread': 'doubtful', 'offset-interval': 'doubtful', 'offsets-disagree': 'doubtful' },
  create: () => ({
    component(component) {
      const { pd_cm, pd_spread_cm, pd_low_cm, pd_high_cm } = component.measures;
      if (!pd_cm) return component;
      if (!holdsOffset(component)) return withoutOffset(component);
      const tolerance_cm = toleranceOf(pd_cm.value);
      const [spread_cm, width_cm] = [pd_spread_cm?.value, pd_high_cm?.value - pd_low_cm?.value];
      return attach(component, {
        warn: {
          'offset-spread': spread_cm > tolerance_cm && `near-best candidates differ by ${cm(spread_cm)} in PD`,
          'offset-interval': width_cm > 2 * tolerance_cm && `the interval of PD is ${cm(width_cm)} wide`,
        },
      });
    },
    compare: (recording, others) => ({
      ...recording,
      components: recording.components.map((one) =>
        attach(one, { warn: { 'offsets-disagree': disagreement(one, others) } }),
      ),
    }),
  }),
});

/** Without a response to go by, SEED's instrument letters H and P name seismometers. */
function holdsOffset(component: Component): boolean {
  const { sensor } = component.labels;
  const isSeismometer = sensor ? sensor === 'seismometer' : /^[A-Z][HP].$/.test(component.channel);
  return !isSeismometer && !warningCodes(component).includes('no-static-response');
}

function withoutOffset(component: Component): Component {
  const offsets = Object.keys(component.measures).filter((name) => name.startsWith('pd_'));
  const curves = Object.entries(component.curves ?? {}).filter(([, { role }]) => role === 'baseline');
  return attach(
    { ...component, curves: Object.fromEntries(curves) },
    {
      measures: Object.fromEntries(offsets.map((name) => [name, [undefined, 'cm']])),
      labels: { offset: 'unavailable', offset_reason: 'sensor' },
      warn: {
        'offset-unavailable': 'its sensor does not record down to 0 Hz; its permanent displacement is not given',
      },
    },
  );
}

/** A high-pass leaves no offset to compare. */
const offsetOf = (component?: Component) =>
  component?.method === 'P' ? NaN : (component?.measures.pd_cm?.value ?? NaN);

function disagreement(component: Component, others: readonly Branch[]): string | undefined {
  const own_cm = offsetOf(component);
  for (const { name, recording } of others) {
    const other_cm = offsetOf(recording.components.find(({ channel }) => channel === component.channel));
    if (Math.abs(own_cm - other_cm) > toleranceOf(Math.max(Math.abs(own_cm), Math.abs(other_cm))))
      return `PD is ${cm(own_cm)} here, but ${cm(other_cm)} by ${name}`;
  }
  return undefined;
}
