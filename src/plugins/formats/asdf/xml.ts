import { escapeMarkup } from '../../../toolkit/index.js';

type Value = string | number | undefined;
type Attributes = Readonly<Record<string, Value>>;

function opening(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<${name}${pairs.map(([key, value]) => ` ${key}="${escapeMarkup(String(value))}"`).join('')}`;
}

/** An element that holds a value, or nothing at all without one. */
export function leaf(name: string, value: Value, attributes: Attributes = {}): string {
  return value === undefined ? '' : `${opening(name, attributes)}>${escapeMarkup(String(value))}</${name}>`;
}

/** An element that holds others. */
export function element(name: string, attributes: Attributes, ...children: (string | false | undefined)[]): string {
  const content = children.filter(Boolean).join('\n');
  return `${opening(name, attributes)}${content ? `>\n${content}\n</${name}>` : '/>'}`;
}

export const document = (root: string): string => `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
