import { fill, h, type Child } from './dom.js';
import type { PanelSpec } from './panel-spec.js';
import { Link, Panel } from './panel.js';

const REST_AFTER_MS = 150;

/** The panels of a page. A redraw keeps those that have not changed, and draws first those in sight. */
export class Board {
  readonly links = { time: new Link('time'), period: new Link('period'), frequency: new Link('frequency') };
  /** By all that each was made from. */
  private panels = new Map<string, Panel>();
  private earlier = new Map<string, Panel>();
  private later?: number;

  constructor() {
    addEventListener('resize', () => this.fit());
    for (const moment of ['beforeprint', 'afterprint']) {
      addEventListener(moment, () => {
        document.body.classList.toggle('printing', moment === 'beforeprint');
        this.fit(true);
      });
    }
  }

  /** `arrange` asks for each panel that it wants, and puts it in the page. */
  redraw(arrange: () => void): void {
    [this.earlier, this.panels] = [this.panels, new Map()];
    arrange();
    for (const [key, panel] of this.earlier) if (!this.panels.has(key)) panel.destroy();
    this.earlier.clear();
    this.fit();
  }

  panel(spec: PanelSpec | undefined, madeFrom: string): HTMLElement | undefined {
    if (!spec?.series.length) return undefined;
    const [axis] = spec.x;
    const key = spec.title + madeFrom;
    const panel =
      this.earlier.get(key) ?? new Panel(spec, this.links[axis === 'period' || axis === 'frequency' ? axis : 'time']);
    this.panels.set(key, panel);
    return panel.element;
  }

  private fit(all = false): void {
    const panels = [...this.panels.values()];
    const boxes = panels.map(({ element }) => [element.getBoundingClientRect(), element.clientWidth] as const);
    panels.forEach((panel, i) => {
      const [{ top, bottom }, width] = boxes[i];
      if (width > 0 && (all || (bottom > 0 && top < innerHeight))) panel.fit(width);
    });
    clearTimeout(this.later);
    if (!all) this.later = setTimeout(() => this.fit(true), REST_AFTER_MS);
  }
}

/** Columns whose rows line up, even where one of them lacks a panel. A redraw leaves in place what stays. */
export class Grid {
  private readonly element = h('div', { className: 'channels' });
  private readonly columns: { column: HTMLElement; head: HTMLElement }[] = [];

  holding(columns: readonly { head: Child; panels: readonly (HTMLElement | undefined)[] }[]): HTMLElement {
    const rows = columns[0].panels.flatMap((_, row) => (columns.some(({ panels }) => panels[row]) ? [row] : []));
    const filled = columns.map((content, i) => {
      const { column, head } = (this.columns[i] ??= { column: h('div', { className: 'channel' }), head: h('div') });
      column.style.gridRow = `span ${rows.length + 1}`;
      return fill(
        column,
        fill(head, content.head),
        rows.map((row) => content.panels[row] ?? h('div')),
      );
    });
    return fill(this.element, filled);
  }
}
