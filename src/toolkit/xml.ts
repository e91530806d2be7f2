import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { parseTime } from '../core/api.js';
import { expect } from '../signal/expect.js';

/** Names are without their namespace prefixes. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
}

const MAX_DEPTH = 100;

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

/** Whether text opens an element of this name, whatever its prefix. */
export function opensElement(head: string, name: string): boolean {
  expect.text({ head, name });
  return /^\s*</.test(head) && new RegExp(`<(?:[\\w.-]{1,40}:|!DOCTYPE\\s+)?${name}[\\s>]`).test(head);
}

/** The root element. Refuses a truncated document, and a DTD, where external and expanding entities are declared. */
export function parseXml(text: string): XmlElement {
  expect.text({ text });
  const { SaxesParser } = createRequire(import.meta.url)('saxes') as typeof Saxes;
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '' }];
  const addText = (more: string) => (open[open.length - 1].text += more.trim() && more);
  parser.on('error', ({ message }) => {
    const [, line, column, fault] = /^(\d+):(\d+): (.*)/s.exec(message) ?? [];
    const cause = /^unclosed|^unexpected end/.test(fault) ? 'is truncated' : 'is not well formed';
    throw new Error(`its XML ${cause} at line ${line}, column ${column}: ${fault.slice(0, 100)}`);
  });
  parser.on('doctype', () => {
    throw new Error('its XML has a DOCTYPE, which may declare external or expanding entities; remove it');
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name: localName(name), attributes, children: [], text: '' };
    open[open.length - 1].children.push(element);
    if (open.push(element) > MAX_DEPTH) throw new Error(`its XML is nested over the limit of ${MAX_DEPTH} deep`);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  // Editors leave blank lines before the declaration, and HDF5 arrays pad with NUL.
  let end = text.length;
  while (text[end - 1] === '\0') end--;
  parser.write(text.slice(0, end).trimStart()).close();
  return open[0].children[0];
}

/** The elements at a path such as `Response/Stage`. */
export function elementsAt(parent: XmlElement | undefined, path: string): XmlElement[] {
  expect.text({ path });
  return path
    .split('/')
    .reduce(
      (found, step) => found.flatMap(({ children }) => children.filter(({ name }) => name === step)),
      parent ? [parent] : [],
    );
}

/** Undefined if the element is missing or empty. */
export function textAt(parent: XmlElement | undefined, path: string): string | undefined {
  return elementsAt(parent, path).at(0)?.text.trim() || undefined;
}

/** Like `textAt`. Throws if the text is no number. */
export function numberAt(parent: XmlElement | undefined, path: string): number | undefined {
  const text = textAt(parent, path);
  if (text === undefined || /^nan$/i.test(text)) return undefined;
  if (!Number.isFinite(Number(text))) throw new Error(`its ${path} is "${text.slice(0, 40)}"; expected a number`);
  return Number(text);
}

/** An XML date. One that cannot be read is an error, lest an epoch lose its bounds. */
export function xmlTime(text: string | undefined): bigint | undefined {
  if (!text?.trim()) return undefined;
  const time_ns = parseTime(text);
  if (time_ns === undefined) throw new Error(`"${text.slice(0, 40)}" is not a date; expected YYYY-MM-DDThh:mm:ss`);
  return time_ns;
}
