// The controls that lie among a recording's panels.
import { colourOf, figureOf } from '../../../plugins/output/charts/svg.js';
import { button, fill, h, menu, type Child } from '../../../plugins/output/report/browser/dom.js';
import { historyTable } from '../../../plugins/output/report/browser/findings.js';
import type { Mover } from '../../../plugins/output/report/browser/look.js';
import type { Additions } from '../../../plugins/output/report/browser/recording.js';
import type { ChannelView, DecisionView, RecordingView } from '../../../plugins/output/report/data.js';
import type { Candidate, Edit, Opening, Settings, Tunable } from '../protocol.js';
import { Fields } from './field.js';

const NAMES: Record<Tunable, readonly [name: string, unit: string]> = {
  t1_s: ['T1', 's'],
  t3_s: ['T3', 's'],
  t2_s: ['T2', 's'],
  highpass_hz: ['high-pass', 'Hz'],
  lowpass_hz: ['low-pass', 'Hz'],
  gnss_cm: ['GNSS offset', 'cm'],
};

/** A hand on a mouse is no finer than this. */
const dragged = (name: string, value: number) => Number(name.endsWith('_hz') ? value.toPrecision(2) : value.toFixed(2));

export interface Desk {
  send(edit: Edit, reason?: string): Promise<void>;
  refuse(message: string): void;
}

export class Tools implements Additions {
  private id = '';
  private settings: Readonly<Record<string, Settings>> = {};
  /** The controls of this recording, by name. Each is made once, so that a redraw cannot take it from under a hand. */
  private readonly made = new Map<string, unknown>();

  constructor(
    private readonly opening: Opening,
    private readonly desk: Desk,
  ) {}

  get isUnsaved(): boolean {
    return [...this.made.values()].some((control) => control instanceof Fields && control.isUnsaved);
  }

  turnTo(id: string, settings: Tools['settings']): void {
    if (id !== this.id) this.made.clear();
    [this.id, this.settings] = [id, settings];
  }

  readonly mover: Mover = (handle, { channel, input_s }, result) => {
    if (!input_s) return undefined;
    const within = (time_s: number) => Math.min(Math.max(dragged(handle, time_s), input_s[0]), input_s[1]);
    if (handle === 'from' || handle === 'to')
      return this.opening.canCut
        ? (to) => void this.desk.send({ kind: 'cut', channel, [handle]: within(to) })
        : undefined;
    if (!result || !this.opening.tunable[result.branch]?.includes(handle)) return undefined;
    return (to) => void this.tune(channel, result.branch, { [handle]: dragged(handle, to) });
  };

  /** Fields for exact values, the other candidates, and a verdict on this channel alone. */
  of({ channel, results, input_s }: ChannelView): Child {
    if (!input_s) return undefined;
    const judge = (decision: 'accept' | 'reject') =>
      button(decision, () => void this.desk.send({ kind: 'judge', channel, decision }), {
        ariaLabel: `${decision} ${channel}`,
        title: `Only ${channel}`,
      });
    const cut = this.once(`${channel} cut`, () => this.cutFields(channel, input_s));
    const [from, to] = this.settings[channel].cut;
    cut.show({ from, to });
    const own = results.map(({ branch }, i) => {
      const row = this.once(`${channel} ${branch} row`, () =>
        h('div', { className: 'fields own', style: `border-color: ${colourOf(i)}`, title: branch }),
      );
      const names = this.opening.tunable[branch] ?? [];
      const whose = results.length > 1 ? `${channel} (${branch})` : channel;
      return fill(
        row,
        names.map((name) => this.field(channel, branch, name, whose)),
        this.candidates(channel, branch, whose),
      );
    });
    const verdicts = () => h('span', { className: 'tools' }, judge('accept'), judge('reject'));
    return [
      this.once(channel, () => h('div', { className: 'fields' }, this.opening.canCut && cut.element, verdicts())),
      own,
    ];
  }

  history({ history }: RecordingView): Child {
    const ask = (decision: DecisionView) => {
      const { time, state } = decision;
      if (!time || state === 'undone') return undefined;
      const number = history.indexOf(decision) + 1;
      return this.once(`reason ${time} ${number}`, () => {
        const input = h('input', {
          placeholder: 'Add a reason',
          ariaLabel: `Reason for no. ${number}`,
          maxLength: 2000,
        });
        input.onchange = () => input.value.trim() && this.desk.send({ kind: 'explain', time }, input.value);
        return input;
      });
    };
    const made = this.once(`history ${JSON.stringify(history)}`, () => h('section', {}, h('h2', {}, 'Decisions')));
    return (
      history.length > 0 &&
      (made.children.length > 1 && made.isConnected ? made : fill(made, made.firstChild!, historyTable(history, ask)))
    );
  }

  private once<T>(name: string, make: () => T): T {
    if (!this.made.has(name)) this.made.set(name, make());
    return this.made.get(name) as T;
  }

  /** An empty end is that of the record. */
  private cutFields(channel: string, [first, last]: readonly number[]): Fields<'from' | 'to'> {
    const spec = (label: string, end: string) => ({ label, title: `The cut's ${end} on ${channel}, in s` });
    return new Fields(
      { from: spec('cut', 'start'), to: spec('to', 'end') },
      ({ from, to }) =>
        this.desk.send({ kind: 'cut', channel, from: from === null ? first : from, to: to === null ? last : to }),
      this.desk.refuse,
    );
  }

  private field(channel: string, branch: string, name: Tunable, whose: string): HTMLElement {
    const [label, unit] = NAMES[name];
    const decide = ({ value }: { value?: number | null }) => this.tune(channel, branch, { [name]: value });
    const spec = { label: name === 'gnss_cm' ? `${label} (cm)` : label, title: `${label} of ${whose}, in ${unit}` };
    const field = this.once(
      `${channel} ${branch} ${name}`,
      () => new Fields({ value: spec }, decide, this.desk.refuse),
    );
    field.show({ value: this.settings[channel].values[branch]?.[name] });
    return field.element;
  }

  private candidates(channel: string, branch: string, whose: string): Child {
    const candidates = this.settings[channel].candidates[branch] ?? [];
    const textOf = ({ pd_cm, t1_s, t3_s, t2_s }: Candidate) =>
      `PD ${figureOf(pd_cm, 3)} cm (T1 ${t1_s}, T3 ${t3_s}, T2 ${t2_s})`;
    const pick = (index: string) => {
      const { t1_s = null, t2_s = null, t3_s = null } = (candidates[Number(index)] as Candidate | undefined) ?? {};
      if (index) void this.tune(channel, branch, { t1_s, t2_s, t3_s });
    };
    const listed = candidates.map((candidate, i) => [String(i), textOf(candidate)] as const);
    const element = menu(
      '',
      [['', 'candidate…'], ...listed, ['search', 'search again']],
      '',
      pick,
      `Candidate of ${whose}`,
    );
    element.style.width = '104px';
    return candidates.length > 0 && element;
  }

  private tune(channel: string, branch: string, values: Partial<Record<Tunable, number | null>>): Promise<void> {
    return this.desk.send({ kind: 'tune', channel, branch, values });
  }
}
