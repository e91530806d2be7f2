import type { ChannelView, RecordingView } from '../data.js';
import { Board, Grid } from './board.js';
import { badge, button, choice, facts, fill, h, keepingFocus, section, type Child } from './dom.js';
import { findingsSection, historyTable, notes, trailSection } from './findings.js';
import { headlineOf, legendOf } from './legend.js';
import type { Look } from './look.js';
import type { PanelSpec, Range } from './panel-spec.js';
import { recordingSpectra, spectrumChoices, spectrumPanels } from './spectra.js';
import { cutWindow, tracePanels } from './traces.js';
import { lineXY } from './unpack.js';

const headingOf = ({ channel, direction }: ChannelView) => h('h3', {}, channel, ' ', h('small', {}, direction));
const spanOf = ({ channels }: RecordingView) => Math.max(0, ...channels.map(({ input_s }) => input_s?.[1] ?? 0));
const named = (spec: PanelSpec | undefined, { channel }: ChannelView) =>
  spec && { ...spec, name: `${spec.title} of ${channel}` };

/** What the review adds to the page. */
export interface Additions {
  /** Goes under the heading of a channel. */
  of(channel: ChannelView): Child;
  /** Stands for the table of decisions. */
  history(view: RecordingView): Child;
}

/** One recording: its traces, spectra, findings and trail. Put `element` in the page before calling `show`. */
export class RecordingPage {
  readonly element = h('article');
  private readonly board = new Board();
  private readonly traces = new Grid();
  private shownId?: string;

  constructor(
    private readonly look: Look,
    private readonly additions?: Additions,
  ) {}

  /** The zoom stays for as long as the recording does. */
  show(view: RecordingView): void {
    const { look, board } = this;
    const { time } = board.links;
    if (view.id !== this.shownId) for (const link of Object.values(board.links)) link.range = undefined;
    this.shownId = view.id;
    look.turnTo(view);
    time.home = homeOf(view, look);
    const sources = view.channels.map((channel) =>
      JSON.stringify([view.id, channel, time.home, look.raw, look.fitRaw, [...look.hidden]]),
    );
    const tracesOf = (channel: ChannelView, i: number) => ({
      head: [
        headingOf(channel),
        channel.results.map((result) => headlineOf(result, look)),
        this.additions?.of(channel),
      ],
      panels: tracePanels(channel, look).map((spec) => board.panel(named(spec, channel), sources[i])),
    });
    const whole = button('Whole record', () => time.zoom(wholeOf(view)));
    const arrange = () =>
      fill(
        this.element,
        h('header', {}, h('h1', {}, view.id, ' ', view.grade && badge(view.grade)), facts(view.facts)),
        notes('doubts', view.doubts),
        notes('doubts remarks', view.remarks),
        legendOf(view, look, () => this.show(view), whole),
        this.traces.holding(view.channels.map(tracesOf)),
        view.whole_s && h('p', { className: 'hint' }, heldText(view.whole_s, spanOf(view))),
        this.additions?.history(view) ?? (view.history.length > 0 && section('Decisions', historyTable(view.history))),
        this.spectra(view, sources),
        findingsSection(view),
        trailSection(view.trail),
      );
    keepingFocus(() => board.redraw(arrange));
  }

  private spectra(view: RecordingView, sources: readonly string[]): Child {
    const { look, board } = this;
    const choices = spectrumChoices(view);
    const key = choices.some(([name]) => name === look.response) ? look.response : (choices.at(0)?.[0] ?? '');
    const columns = view.channels.map((channel, i) => ({
      head: headingOf(channel),
      panels: spectrumPanels(channel, key, look).map((spec) => board.panel(named(spec, channel), sources[i])),
    }));
    const hasNoise = view.channels.some(({ results }) => results.some(({ spectra }) => spectra.noise_fas));
    const controls = h(
      'div',
      { className: 'controls' },
      choices.length > 1 && choice('Show', choices, key, (chosen) => ((look.response = chosen), this.show(view))),
      hasNoise && h('span', { className: 'hint' }, 'The dotted Fourier spectrum is of the noise before the event.'),
    );
    const whole = recordingSpectra(view, look).map((spec) => board.panel(spec, view.id + JSON.stringify(spec)));
    return [
      columns.some(({ panels }) => panels.some(Boolean)) && section('Spectra', controls, new Grid().holding(columns)),
      whole.length > 0 && section('Spectra of the whole recording', h('div', { className: 'channels' }, whole)),
    ];
  }
}

function heldText([from, to]: readonly number[], end_s: number): string {
  const [first, last] = [Math.ceil(Math.max(0, from)), Math.floor(Math.min(end_s, to))];
  return `The report holds every sample from ${first} s to ${last} s. Where it holds only an outline, the cursor gives the bounds of a sample, as in 1.2…1.5.`;
}

/** The input, and any pads that a branch has kept. */
function wholeOf(view: RecordingView): Range {
  const times = view.channels.flatMap(({ results }) =>
    results.flatMap(({ dis }) => (dis ? [dis.start_s, lineXY(dis).x.at(-1) ?? 0] : [])),
  );
  return [Math.min(0, ...times), Math.max(spanOf(view), ...times)];
}

/** What all the branches shown have kept, with a little of what they cut. */
function homeOf(view: RecordingView, look: Look): Range {
  const kept = view.channels.filter((channel) => channel.input_s && look.shown(channel).length > 0);
  const ends = kept.flatMap((channel) => cutWindow(channel, look.shown(channel)));
  if (ends.length === 0) return [0, spanOf(view)];
  const [from, to] = [Math.min(...ends), Math.max(...ends)];
  const room = 0.1 * (to - from);
  return [Math.max(0, from - room), Math.min(spanOf(view), to + room)];
}
