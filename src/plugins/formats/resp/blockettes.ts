/** One blockette of a RESP file: its lines `B053F07  A0 normalization factor:  1.0`, by field. */
export class Blockette {
  private readonly fields = new Map<number, string[]>();

  constructor(
    readonly type: number,
    readonly firstField: number,
    private readonly line: number,
  ) {}

  add(field: number, text: string): void {
    if (!this.fields.get(field)?.push(text)) this.fields.set(field, [text]);
  }

  has(field: number): boolean {
    return this.fields.has(field);
  }

  /** What follows the field's label. */
  text(field: number): string {
    const text = this.fields.get(field)?.[0];
    if (text === undefined) throw this.fault(`lacks its field ${field}; the file may be truncated`);
    return text.slice(text.indexOf(':') + 1).trim();
  }

  word(field: number): string {
    return this.text(field).split(/\s/, 1)[0];
  }

  number(field: number): number {
    return this.parsed(this.word(field));
  }

  /** The first `columns` numbers of each row of a table, after the row's index. `countField` says how many rows there are. */
  rows(field: number, countField: number, columns: number): number[][] {
    const [rows, count] = [this.fields.get(field) ?? [], this.number(countField)];
    if (rows.length !== count) throw this.fault(`lists ${rows.length} values where it declares ${count}`);
    return rows.map((row) => {
      const words = row.trim().split(/\s+/).slice(1);
      return Array.from({ length: columns }, (_, i) => this.parsed(words[i]));
    });
  }

  private parsed(word = ''): number {
    const value = word ? Number(word.replace(',', '.')) : NaN;
    if (!Number.isFinite(value)) throw this.fault(`has "${word.slice(0, 40)}"; expected a number`);
    return value;
  }

  private fault(text: string): Error {
    return new Error(`blockette ${this.type} at line ${this.line} ${text}`);
  }
}

const FIELD = /^\s*B0(\d\d)F(\d\d)(?:-\d\d)?(.*)/i;

export function blockettesOf(text: string): Blockette[] {
  const blockettes: Blockette[] = [];
  text.split('\n').forEach((line, i) => {
    if (/^\s*(#|$)/.test(line)) return;
    const [, type, field, rest] = FIELD.exec(line) ?? [];
    if (!type) throw new Error(`line ${i + 1} has "${line.trim().slice(0, 40)}"; expected a field such as B053F07`);
    const last = blockettes.at(-1);
    if (last?.type !== +type || +field === last.firstField) blockettes.push(new Blockette(+type, +field, i + 1));
    blockettes[blockettes.length - 1].add(+field, rest);
  });
  return blockettes;
}
