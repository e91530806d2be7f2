import { GRADES, PAGE_ROWS, ROWS_FILE, STATUSES, byDoubt, type Overview, type TableRow } from '../data.js';
import { remember, settings } from './address.js';
import { columnOf, FACTS, RECORD, type Column } from './columns.js';
import { button, choice, fill, h, keepingFocus, menu, table } from './dom.js';
import { load } from './unpack.js';
import { cellOf } from './words.js';

const USUAL = ['pga_cm_s2', 'pgv_cm_s', 'pgd_cm', 'pd_cm'];
/** Settings that must equal the field of a row. */
const FILTERS = ['status', 'grade', 'event'] as const;

const setting = (name: string) => settings().get(name) ?? '';

/**
 * The recordings, a page at a time, as the address filters and sorts them. The first page comes with the report; the
 * others are loaded when needed.
 */
export class RecordTable {
  private readonly controls = h('div', { className: 'controls' });
  private readonly body = h('div');
  readonly element = h('div', {}, this.controls, this.body);
  private readonly search = h('input', {
    type: 'search',
    placeholder: 'Filter by record, station, event or reason',
    ariaLabel: 'Filter',
    oninput: () => this.set({ filter: this.search.value }),
  });
  private readonly total: number;
  private rows?: Promise<readonly TableRow[]>;

  constructor(private readonly overview: Overview) {
    this.total = STATUSES.reduce((sum, status) => sum + overview.recordings[status], overview.unreadable);
  }

  /** Changes settings, and goes back to the first page unless they name another. */
  set(changes: Readonly<Record<string, string>>): void {
    const entries = Object.entries({ page: '', ...changes }).map(([name, value]) => [name, value || undefined]);
    remember(Object.fromEntries(entries) as Record<string, string | undefined>);
    this.update().catch((error: Error) => fill(this.body, h('p', { className: 'fault' }, error.message)));
  }

  all(): Promise<readonly TableRow[]> {
    const { firstRows } = this.overview;
    return (this.rows ??= this.total > firstRows.length ? load<TableRow[]>(ROWS_FILE) : Promise.resolve(firstRows));
  }

  async rowOf(id: string): Promise<TableRow | undefined> {
    const isIt = (row: TableRow) => row.id === id;
    return this.overview.firstRows.find(isIt) ?? (await this.all()).find(isIt);
  }

  /** The rows that pass the filters, in the order shown. */
  async listed(): Promise<TableRow[]> {
    const all = await this.all();
    const [words, wanted, branch] = [setting('filter').toLowerCase().split(/\s+/), FILTERS.map(setting), this.branch()];
    const passes = (row: TableRow) => {
      const { id, station, event, verdict, doubts, codes = [], values } = row;
      const labels = Object.values(values[branch] ?? {}).filter((value) => typeof value === 'string');
      const text = [id, station, event, verdict, ...doubts, ...codes, ...labels].join(' ').toLowerCase();
      return (
        FILTERS.every((name, i) => !wanted[i] || row[name] === wanted[i]) && words.every((word) => text.includes(word))
      );
    };
    const rows = all.filter(passes).sort(byDoubt);
    const column = this.columns().find(({ key }) => signOf(key) !== 0);
    if (!column) return rows;
    const sign = signOf(column.key);
    return rows.sort((first, second) => {
      const [a, b] = [column.value(first), column.value(second)];
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return a < b ? -sign : a > b ? sign : 0;
    });
  }

  async update(): Promise<void> {
    const isFirst = ![...FILTERS, 'filter', 'sort', 'page'].some(setting);
    const rows = isFirst ? this.overview.firstRows : await this.listed();
    const count = isFirst ? this.total : rows.length;
    const page = Math.max(0, Math.min(Math.ceil(count / PAGE_ROWS), Math.floor(Number(setting('page'))) || 1) - 1);
    keepingFocus(() => {
      this.drawControls();
      this.draw(rows.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS), page, count);
    });
  }

  private branch(): string {
    const { branches } = this.overview;
    return branches.find((name) => name === setting('branch')) ?? branches[0];
  }

  /** Of every column that can be shown. */
  private known(): string[] {
    const { grades, columns } = this.overview;
    const facts = FACTS.map(({ key }) => key).filter(
      (key) => key !== 'grade' || GRADES.some((grade) => grades[grade] > 0),
    );
    return [...new Set([...facts, ...columns])];
  }

  private keys(): string[] {
    const asked = setting('columns') ? setting('columns').split(',') : [...FACTS.map(({ key }) => key), ...USUAL];
    return asked.filter((key) => this.known().includes(key));
  }

  private columns(): Column[] {
    return [RECORD, ...this.keys().map((key) => columnOf(key, this.branch()))];
  }

  private showColumns(keys: readonly string[]): void {
    this.set({ columns: [RECORD.key, ...keys].join(), page: setting('page') });
  }

  private drawControls(): void {
    const { recordings, unreadable, grades, events, branches } = this.overview;
    const filter = (label: string, name: string, values: readonly string[]) =>
      values.length > 0 &&
      choice(label, [['', 'any'], ...values], setting(name), (value) => this.set({ [name]: value }));
    const others = this.known().filter((key) => !this.keys().includes(key));
    if (this.search.value !== setting('filter')) this.search.value = setting('filter');
    fill(
      this.controls,
      this.search,
      filter(
        'Status',
        'status',
        STATUSES.filter((status) => recordings[status] + (status === 'failed' ? unreadable : 0) > 0),
      ),
      filter(
        'Grade',
        'grade',
        GRADES.filter((grade) => grades[grade] > 0),
      ),
      filter(
        'Event',
        'event',
        events.map(({ id }) => id),
      ),
      branches.length > 1 && choice('Branch', branches, this.branch(), (branch) => this.set({ branch })),
      others.length > 0 && menu('Add a column', ['', ...others], '', (key) => this.showColumns([...this.keys(), key])),
    );
  }

  private draw(rows: readonly TableRow[], page: number, count: number): void {
    const columns = this.columns();
    const headingOf = ({ key, name, unit, className = '' }: Column) =>
      h(
        'th',
        { className, ariaSort: ['descending', null, 'ascending'][signOf(key) + 1] },
        button(name, () => this.set({ sort: signOf(key) === 1 ? `-${key}` : key }), { ariaLabel: `Sort by ${name}` }),
        key !== RECORD.key &&
          button('×', () => this.showColumns(this.keys().filter((other) => other !== key)), {
            className: 'remove',
            ariaLabel: `Remove ${name}`,
          }),
        unit && h('small', {}, unit),
      );
    const cellIn = (row: TableRow, { name, unit, className = '', cell, value }: Column) =>
      h(
        'td',
        { className, title: cell ? '' : [name, unit && `(${unit})`].join(' ') },
        cell?.(row) ?? cellOf(value(row)),
      );
    const turn = (by: number) => () => (this.set({ page: String(page + 1 + by) }), this.element.scrollIntoView());
    const last = page * PAGE_ROWS + rows.length;
    fill(
      this.body,
      table(
        h('tr', {}, columns.map(headingOf)),
        rows.map((row) =>
          h(
            'tr',
            {},
            columns.map((column) => cellIn(row, column)),
          ),
        ),
        'records',
      ),
      h(
        'div',
        { className: 'controls' },
        h(
          'span',
          { role: 'status' },
          count === 0 ? 'No recording matches.' : `${page * PAGE_ROWS + 1} to ${last} of ${count}`,
        ),
        count > PAGE_ROWS && [
          button('Previous page', turn(-1), { disabled: page === 0 }),
          button('Next page', turn(1), { disabled: last === count }),
        ],
        h('span', { className: 'hint' }, 'Of the recorded components’ values, the one farthest from zero is shown.'),
      ),
    );
  }
}

/** 1 if the table is sorted up by this column, -1 if down, else 0. */
const signOf = (key: string) => (setting('sort') === key ? 1 : setting('sort') === `-${key}` ? -1 : 0);
