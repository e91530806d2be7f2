import { attach, defineStage, Rejection, type Component, type ComponentContext } from '../../core/api.js';
import { secondsAfter, slice } from '../../toolkit/index.js';
import { earliestOf } from './phases.js';

/** A time this close to a sample, in steps, is that sample's: 0.29 / 0.01 is a little under 29. */
const SLACK = 1e-6;

export const cut = defineStage({
  name: 'cut',
  version: '2',
  earlier: { '1': { defaults: { clock: 'component' } } },
  summary: 'Keeps the samples between two times. With neither, it changes nothing.',
  operation: 'cut',
  raw: true,
  labels: { window: ['given'] },
  options: {
    type: 'object',
    properties: {
      from: { type: 'number', minimum: 0, description: 'The first time kept, in s from the first sample.' },
      to: { type: 'number', exclusiveMinimum: 0, description: 'The last time kept, in s from the first sample.' },
      clock: {
        enum: ['recording', 'component'],
        default: 'recording',
        earlier: 'component',
        description:
          "Whose first sample the times count from: the recording's earliest, or each component's own. An override for one channel always counts from that channel's.",
      },
    },
  },
  check: ({ from = 0, to = Infinity }) => (from < to ? undefined : `from (${from} s) must be before to (${to} s)`),
  create: () => ({
    recording(recording, { options: shared, optionsFor, each }) {
      const hasWindow = (component: Component) =>
        (optionsFor(component).from ?? optionsFor(component).to) !== undefined;
      const channels = recording.components.filter(hasWindow).map(({ channel }) => channel);
      if (channels.length === 0) return recording;
      const earliest = earliestOf(recording.components);
      const warn = {
        'partly-cut': `only ${channels.join(' and ')} was cut by hand, so an automatic window for this component is chosen without it`,
      };
      return each(recording, (component, { options, note }) => {
        if (!hasWindow(component)) return attach(component, { warn });
        const late_s = options.clock === 'recording' ? secondsAfter(earliest, component) : 0;
        const [from, to] = (['from', 'to'] as const).map((end) => {
          const time_s = options[end];
          return time_s !== undefined && time_s === shared[end] ? time_s - late_s : time_s;
        });
        return between(component, from, to, note);
      });
    },
  }),
});

/** The times count from the component's own first sample. */
function between(
  component: Component,
  from: number | undefined,
  to: number | undefined,
  note: ComponentContext<unknown>['note'],
): Component {
  const { acc, dt_s } = component;
  const end = acc.length - 1;
  const end_s = Number((end * dt_s).toPrecision(9));
  const first = Math.max(0, Math.ceil((from ?? 0) / dt_s - SLACK));
  const asked = Math.floor((to ?? end_s) / dt_s + SLACK);
  const last = to === undefined ? end : Math.min(asked, end);
  if (last <= first)
    throw new Rejection(
      `the window from ${from ?? 0} s to ${to ?? end_s} s holds under two samples of a record that ends at ${end_s} s`,
    );
  note({ first_sample: first, last_sample: last });
  const warn = {
    'cut-past-end': asked > end + 1 && `the cut was to end at ${to} s, but the record ends at ${end_s} s`,
  };
  return attach({ ...slice(component, first, last), manual: true }, { labels: { window: 'given' }, warn });
}
