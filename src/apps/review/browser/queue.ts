import { button, fill, h, menu } from '../../../plugins/output/report/browser/dom.js';
import { counted } from '../../../plugins/output/report/browser/words.js';
import type { Opening, Progress } from '../protocol.js';

const MOST_NOTICES = 5;

/** The recordings in the order of review, and how far that has come. */
export class Queue {
  readonly picker = h('span', { className: 'picker' });
  readonly count = h('span', { className: 'count' });
  readonly banner = h('div');
  readonly apply: HTMLButtonElement;
  /** Ahead of what is shown, where a recording cannot be opened. */
  position = 0;
  private readonly ids: readonly string[];
  private readonly standings: Map<string, string>;
  private progress: Progress;

  constructor(
    private readonly opening: Opening,
    private readonly open: (id: string) => void,
    apply: () => void,
  ) {
    const { queue, progress } = opening;
    this.ids = queue.map(({ id }) => id);
    // What the run made of a recording says nothing once its decisions have changed.
    this.standings = new Map(
      queue.flatMap(({ id, standing }) => (progress.unapplied.includes(id) ? [] : [[id, standing]])),
    );
    this.progress = progress;
    this.apply = button('', apply, { title: 'Remake the volumes, tables and report with these decisions' });
  }

  at(by: number): string | undefined {
    return this.ids[this.position + by];
  }

  /** The next recording that lacks a verdict, going round to the start. */
  nextUndone(from = this.position + 1): string | undefined {
    return [...this.ids.slice(from), ...this.ids.slice(0, from)].find((id) => !this.isDone(id));
  }

  stateOf(id: string): string {
    return this.progress.verdicts[id] ?? this.standings.get(id) ?? 'undecided';
  }

  turnTo(id: string, standing?: string, progress = this.progress): void {
    this.position = this.ids.indexOf(id);
    if (standing) this.standings.set(id, standing);
    this.draw(progress);
  }

  draw(progress: Progress): void {
    this.progress = progress;
    const { ids } = this;
    const { verdicts, unapplied, notices } = progress;
    const textOf = (id: string) =>
      verdicts[id] || this.stateOf(id) !== 'rejected' ? this.stateOf(id) : 'rejected by a step';
    fill(
      this.picker,
      menu(
        '',
        ids.map((id, i) => [id, `${i + 1}. ${id} (${textOf(id)})`]),
        ids[this.position],
        this.open,
        'Recording',
      ),
    );
    const done = ids.filter((id) => this.isDone(id)).map((id) => verdicts[id]);
    const kinds = [...new Set(done)].sort().map((kind) => `${done.filter((one) => one === kind).length} ${kind}`);
    fill(this.count, `${done.length} of ${ids.length} done`, done.length > 0 && `: ${kinds.join(', ')}`);
    fill(
      this.apply,
      unapplied.length > 0 ? `Apply to ${counted(unapplied.length, 'recording')}` : 'Nothing to apply',
    ).disabled = unapplied.length === 0;
    const lines = notices.map((notice) => `${this.opening.file}: ${notice}`);
    const more =
      lines.length > MOST_NOTICES && h('li', { title: lines.join('\n') }, `and ${lines.length - MOST_NOTICES} more`);
    const next =
      unapplied.length > 0 ? 'Apply the decisions to bring the results up to date.' : 'The results hold them.';
    fill(
      this.banner,
      lines.length > 0 &&
        h(
          'ul',
          { className: 'doubts notices' },
          lines.slice(0, MOST_NOTICES).map((line) => h('li', {}, line)),
          more,
        ),
      done.length === ids.length && h('p', { className: 'doubts end' }, `Every recording has a verdict. ${next}`),
    );
  }

  private isDone(id: string): boolean {
    return (this.progress.verdicts[id] ?? 'partly judged') !== 'partly judged';
  }
}
