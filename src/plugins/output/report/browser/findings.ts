import type { DecisionView, FindingsView, RecordingView, Result, TrailView } from '../data.js';
import { facts, h, section, table, type Child } from './dom.js';
import { cellOf, titleOf } from './words.js';

const cutOf = ({ window_s }: Result) => window_s && { cut_start_s: window_s[0], cut_end_s: window_s[1] };

/** A column of findings, under a heading and the name of its branch. */
type Column = FindingsView & { readonly heading: string; readonly branch: string };

export function notes(className: string, texts: readonly string[]): Child {
  return (
    texts.length > 0 &&
    h(
      'ul',
      { className },
      texts.map((text) => h('li', {}, text)),
    )
  );
}

/** Every measure and label, whoever attached it. */
export function findingsSection({ branches, channels }: RecordingView): Child {
  const perChannel = channels.flatMap(({ channel, results }) =>
    results
      .filter(({ status }) => status === 'ok')
      .map((result) => ({ ...result, measures: { ...cutOf(result), ...result.measures }, heading: channel })),
  );
  const whole = branches.map((branch) => ({ ...branch, heading: 'recording', branch: branch.name }));
  const tables = [perChannel, whole].flatMap((columns) => findingsTable(columns, branches.length > 1) ?? []);
  return (
    tables.length > 0 &&
    section(
      'Measures and labels',
      h('p', { className: 'hint' }, 'Times are on the axis of the plots.'),
      h('div', { className: 'side-by-side' }, tables),
    )
  );
}

function findingsTable(columns: readonly Column[], isForked: boolean): HTMLElement | undefined {
  const values = columns.map(({ labels, measures }) => new Map(Object.entries({ ...labels, ...measures })));
  const names = new Set(values.flatMap((column) => [...column.keys()]));
  if (names.size === 0) return undefined;
  const headings = columns.map(({ heading, branch }) =>
    h('th', { className: 'number' }, heading, isForked && h('small', {}, branch)),
  );
  const rowOf = (name: string) =>
    h(
      'tr',
      {},
      h('th', { title: name }, titleOf(name)),
      values.map((column) => h('td', { className: 'number' }, cellOf(column.get(name)))),
    );
  return table(h('tr', {}, h('td'), headings), [...names].map(rowOf), 'findings');
}

/** An analyst's decisions, oldest first. `askReason` fills the place of a reason that was not given. */
export function historyTable(
  history: readonly DecisionView[],
  askReason?: (decision: DecisionView) => Child,
): HTMLElement {
  const row = (tag: 'th' | 'td', cells: Child[], className = '') =>
    h(
      'tr',
      { className },
      cells.map((cell) => h(tag, {}, cell)),
    );
  const rows = history.map((decision, i) => {
    const { channel = 'all', text, analyst, time = '', reason, state } = decision;
    const when = time.replace(/^(.{10})T(.{8})(\.\d+)?Z$/, '$1 $2 UTC');
    return row(
      'td',
      [
        String(i + 1),
        channel,
        [h('span', {}, text), state && ` (${state})`],
        analyst,
        when,
        reason ?? askReason?.(decision),
      ],
      state,
    );
  });
  return table(row('th', ['No.', 'Channel', 'Decision', 'Analyst', 'When', 'Reason']), rows, 'decided');
}

export function trailSection(trail: TrailView): HTMLElement {
  const option = ([name, value, origin]: readonly string[]) =>
    h(
      'span',
      { className: origin === 'default' ? 'option' : 'option chosen' },
      `${name} ${value}`,
      origin !== 'default' && ` (${origin})`,
    );
  const rows = trail.steps.map(({ name, options, notes, digest }) =>
    h(
      'tr',
      {},
      h('th', {}, name),
      h('td', {}, options.map(option)),
      h(
        'td',
        {},
        notes.map((note) => h('div', {}, note)),
      ),
      h('td', {}, h('code', {}, digest)),
    ),
  );
  const head = h(
    'tr',
    {},
    ['Step', 'Options', 'What it decided', 'Digest'].map((name) => h('th', {}, name)),
  );
  return section('Audit trail', h('div', { className: 'listed' }, facts(trail.facts)), table(head, rows, 'trail'));
}
