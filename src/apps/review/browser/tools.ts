// The controls that lie among a recording's panels.
import { colourOf, figureOf } from '../../../plugins/output/charts/svg.js';
import { button, choice, h, type Child } from '../../../plugins/output/report/browser/dom.js';
import type { Mover } from '../../../plugins/output/report/browser/look.js';
import { cutWindow } from '../../../plugins/output/report/browser/traces.js';
import type { ChannelView, Result } from '../../../plugins/output/report/data.js';
import type { Candidate, Edit, Opening, Shown, Tunable } from '../protocol.js';

const NAMES: Record<Tunable, string> = {
  t1_s: 'T1',
  t3_s: 'T3',
  t2_s: 'T2',
  highpass_hz: 'high-pass',
  lowpass_hz: 'low-pass',
};

/** A hand on a mouse is no finer than this. */
const dragged = (name: string, value: number) => Number(name.endsWith('_hz') ? value.toPrecision(2) : value.toFixed(2));

export class Tools {
  constructor(
    private readonly opening: Opening,
    private readonly send: (edit: Edit) => void,
    private readonly shown: () => Shown | undefined,
  ) {}

  readonly mover: Mover = (handle, channel, result) => {
    if (channel.span_s === undefined) return undefined;
    if (handle === 'from' || handle === 'to')
      return this.opening.canCut ? (to) => this.cut(channel, handle, dragged(handle, to)) : undefined;
    if (!result || !this.opening.tunable[result.branch]?.includes(handle)) return undefined;
    const origin = handle.endsWith('_s') ? result.offset_s : 0;
    return (to) => this.tune(channel, result, { [handle]: dragged(handle, to - origin) });
  };

  /** Fields for exact values, the other candidates, and a verdict on this channel alone. */
  of(view: ChannelView): Child {
    const { channel, results, span_s } = view;
    if (span_s === undefined) return undefined;
    const fieldsOf = (result: Result) => [
      this.opening.tunable[result.branch]?.map((name) =>
        field(
          NAMES[name],
          `${NAMES[name]} of ${channel}, in ${name.endsWith('_s') ? 's from the start of the cut' : 'Hz'}`,
          result.measures[name] ?? this.given(channel, name.replace('_hz', '')),
          (value) => this.tune(view, result, { [name]: value }),
        ),
      ),
      this.candidates(view, result, this.shown()?.candidates[result.branch]?.[channel] ?? []),
    ];
    const [from, to] = this.window(view);
    const cutField = (handle: 'from' | 'to', label: string, value: number) =>
      field(label, `The cut ${handle}, in s on ${channel}`, value, (typed) =>
        this.cut(view, handle, typed ?? (handle === 'to' ? span_s : 0)),
      );
    const judge = (decision: 'accept' | 'reject') =>
      button(decision, () => this.send({ kind: 'judge', channel, decision }), {
        ariaLabel: `${decision} ${channel}`,
        title: `Only ${channel}`,
      });
    return [
      h(
        'div',
        { className: 'fields' },
        this.opening.canCut && [cutField('from', 'cut', from), cutField('to', 'to', to)],
        h('span', { className: 'tools' }, judge('accept'), judge('reject')),
      ),
      results.map((result, i) =>
        h(
          'div',
          { className: 'fields own', style: `border-color: ${colourOf(i)}`, title: result.branch },
          fieldsOf(result),
        ),
      ),
    ];
  }

  private candidates(view: ChannelView, result: Result, candidates: readonly Candidate[]): Child {
    const textOf = ({ pd_cm, t1_s, t3_s, t2_s }: Candidate) =>
      `PD ${figureOf(pd_cm, 3)} cm (T1 ${t1_s}, T3 ${t3_s}, T2 ${t2_s})`;
    const pick = (index: string) => {
      const { t1_s = null, t2_s = null, t3_s = null } = (candidates[Number(index)] as Candidate | undefined) ?? {};
      this.tune(view, result, { t1_s, t2_s, t3_s });
    };
    const listed = candidates.map((candidate, i) => [String(i), textOf(candidate)] as const);
    const element = choice(
      '',
      [['', 'candidate…'], ...listed, ['search', 'search again']],
      '',
      pick,
      `Candidate of ${view.channel}`,
    );
    element.style.width = '104px';
    return candidates.length > 0 && element;
  }

  /** What an override gives. A rejected channel has no result to show it. */
  private given(channel: string, option: string): number | undefined {
    const own =
      this.shown()?.view.trail.overrides.filter((override) => (override.channel ?? channel) === channel) ?? [];
    return own
      .flatMap(({ set = {} }) => Object.values(set).map((options) => options[option]))
      .findLast((value) => typeof value === 'number');
  }

  private window(view: ChannelView): [number, number] {
    const [from, to] = cutWindow(view, view.results);
    const isKept = view.results.some(({ status }) => status === 'ok');
    return isKept ? [from, to] : [this.given(view.channel, 'from') ?? from, this.given(view.channel, 'to') ?? to];
  }

  private tune({ channel }: ChannelView, { branch }: Result, values: Partial<Record<Tunable, number | null>>): void {
    this.send({ kind: 'tune', channel, branch, values });
  }

  private cut(view: ChannelView, handle: 'from' | 'to', time_s: number): void {
    const [from, to] = this.window(view);
    this.send({
      kind: 'cut',
      channel: view.channel,
      from,
      to,
      [handle]: Math.min(Math.max(time_s, 0), view.span_s ?? 0),
    });
  }
}

/** An empty field gives null. */
function field(
  label: string,
  title: string,
  value: number | undefined,
  set: (value: number | null) => void,
): HTMLElement {
  const input = h('input', {
    type: 'number',
    step: 'any',
    title,
    ariaLabel: title,
    value: value === undefined ? '' : String(Number(value.toPrecision(6))),
  });
  input.onchange = () => input.reportValidity() && set(input.value === '' ? null : input.valueAsNumber);
  return h('label', {}, label, input);
}
