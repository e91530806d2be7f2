// SEED's control headers: text blockettes that run on from one logical record to the next (SEED manual 2.4, chapter 3).

const RECORD_HEADER = 8;
const TYPE_AND_LENGTH = 7;

/** Reads a blockette's fields in order. */
export class Blockette {
  private at = TYPE_AND_LENGTH;
  readonly type: number;

  constructor(private readonly content: string) {
    this.type = Number(content.slice(0, 3));
  }

  /** From its start, for a dictionary entry that several channels use. */
  again(): Blockette {
    return new Blockette(this.content);
  }

  get isAtEnd(): boolean {
    return this.at >= this.content.length;
  }

  text(width: number): string {
    if (this.at + width > this.content.length) throw new Error(`blockette ${this.type} is shorter than its fields`);
    return this.content.slice(this.at, (this.at += width)).trim();
  }

  /** A field of any length, which ends in `~`. */
  variable(): string {
    const end = this.content.indexOf('~', this.at);
    if (end < 0) throw new Error(`blockette ${this.type} has a field without its closing ~`);
    return this.text(end + 1 - this.at)
      .slice(0, -1)
      .trim();
  }

  /** Passes fields by: of these widths, or of any length. */
  skip(...fields: (number | '~')[]): void {
    for (const field of fields) {
      if (field === '~') this.variable();
      else this.text(field);
    }
  }

  /** Undefined if blank. */
  optional(width: number): number | undefined {
    const text = this.text(width);
    if (!Number.isFinite(Number(text))) throw new Error(`blockette ${this.type} has "${text}"; expected a number`);
    return text ? Number(text) : undefined;
  }

  number(width: number): number {
    return this.optional(width) ?? 0;
  }

  /** A count of `width` digits, and then that many items. */
  list<T>(width: number, item: () => T): T[] {
    const count = this.number(width);
    if (!Number.isInteger(count) || count < 0) throw new Error(`blockette ${this.type} declares ${count} values`);
    return Array.from({ length: count }, item);
  }
}

/** The length of a volume's records, which its first blockettes give as a power of two. */
export function recordLength(head: string): number | undefined {
  const exponent = Number(/^\d{6}V .*?010[ \d]{4}[ \d]\d\.\d([ \d]\d)/s.exec(head)?.[1]);
  return exponent >= 8 && exponent <= 16 ? 2 ** exponent : undefined;
}

/** The blockettes of the abbreviation and station headers. */
export function* blockettesOf(volume: string, length: number): Iterable<Blockette> {
  if (volume.length % length !== 0) throw new Error(`it ends within a record of ${length} bytes; it may be truncated`);
  let pending = '';
  for (let start = 0; start < volume.length; start += length) {
    const kind = volume[start + 6];
    if (!'VAST '.includes(kind))
      throw new Error(`the record at byte ${start} is no control header; the file is damaged`);
    if (kind !== 'A' && kind !== 'S') continue;
    pending += volume.slice(start + RECORD_HEADER, start + length);
    // Blanks fill a record that has no room for another blockette.
    while (pending.length >= TYPE_AND_LENGTH && pending.slice(0, 3).trim()) {
      const size = Number(pending.slice(3, TYPE_AND_LENGTH));
      if (!/^[ \d]{7}/.test(pending) || !(size >= TYPE_AND_LENGTH))
        throw new Error(`the record at byte ${start} holds no blockette where one is due; the file is damaged`);
      if (size > pending.length) break;
      yield new Blockette(pending.slice(0, size));
      pending = pending.slice(size);
    }
    if (!pending.slice(0, 3).trim()) pending = '';
  }
  if (pending) throw new Error('it ends within a blockette; it may be truncated');
}
