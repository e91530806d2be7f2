import type { Log } from '../core/api.js';

const CLEAR_LINE = '\r\x1b[K';

/** Text from files may hold escape sequences, which a terminal would obey. */
const printable = (text: string) => text.replace(/[\x00-\x08\x0b-\x1f\x7f-\x9f]/g, '\ufffd');

let isJson = false;

/** From now on, standard error gets one JSON object a line. */
export function logAsJson(): void {
  isJson = true;
}

/** Something that happened: `fields` for a scheduler, or `lines` for a person. */
export function announce(event: string, fields: object, lines: readonly string[] = []): void {
  if (isJson) process.stderr.write(`${JSON.stringify({ time: new Date().toISOString(), event, ...fields })}\n`);
  else lines.forEach(say);
}

/** A message, on standard error. */
export function say(message: string): void {
  if (isJson) {
    const [, event = 'info', text] = /^(?:(error|warning): )?(.*)/s.exec(message) ?? [];
    return announce(event, { message: text });
  }
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${printable(message)}\n`);
}

/** A result, on standard output. */
export function print(result: string): void {
  process.stdout.write(`${printable(result)}\n`);
}

export function printJson(result: unknown): void {
  process.stdout.write(`${JSON.stringify(result, undefined, 2)}\n`);
}

/** Redraws the last line of a terminal. Elsewhere, it does nothing. */
export function status(line: string): void {
  if (process.stderr.isTTY && !isJson)
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

export const log: Log = { info: say, warn: (message) => say(`warning: ${message}`) };

/** Rows in aligned columns. */
export function columns(rows: readonly (readonly string[])[], indent = ''): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((cell, i) => cell.padEnd(widths[i]))
          .join('  ')
          .trimEnd(),
    )
    .join('\n');
}
