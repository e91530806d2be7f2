import { Spool } from '../ingest/spool.js';

const BLOCK_CHARACTERS = 2 ** 16;

/** Rows of JSON, kept by column, so that a pass over one column parses no other. Long columns wait on disk. */
export class Columns {
  private readonly blocks = new Spool<string>(64);
  private readonly columns = new Map<string, { blocks: number[]; rest: string }>();

  add(row: Readonly<Record<string, unknown>>): void {
    for (const [name, value] of Object.entries(row)) {
      const column = this.columns.get(name) ?? { blocks: [], rest: '' };
      this.columns.set(name, column);
      column.rest += `${column.rest && ','}${JSON.stringify(value)}`;
      if (column.rest.length < BLOCK_CHARACTERS) continue;
      column.blocks.push(this.blocks.put(column.rest));
      column.rest = '';
    }
  }

  *values(name: string): Generator<unknown> {
    const { blocks = [], rest = '' } = this.columns.get(name) ?? {};
    for (const block of blocks) yield* JSON.parse(`[${this.blocks.get(block)}]`) as unknown[];
    yield* JSON.parse(`[${rest}]`) as unknown[];
  }

  close(): void {
    this.blocks.close();
  }
}
