import { expect } from '../signal/expect.js';

export type Cell = string | number | undefined;

/**
 * One line of CSV. Numbers get ten significant digits. Text that a spreadsheet would run as a formula gets a
 * leading apostrophe.
 */
export function csvLine(cells: readonly Cell[], separator = ','): string {
  expect.list({ cells });
  const format = (cell: Cell): string => {
    if (typeof cell === 'number') return Number.isFinite(cell) ? String(Number(cell.toPrecision(10))) : '';
    const text = (cell ?? '').replace(/^(?=\s*[=+\-@]|[\t\r])/, "'");
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `${cells.map(format).join(separator)}\n`;
}

/** Text that stays text in HTML and XML, as content or as a quoted attribute. */
export function escapeMarkup(text: string): string {
  expect.text({ text });
  // XML 1.0 cannot hold these control characters, even escaped.
  return text
    .replace(/[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, '\ufffd')
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
