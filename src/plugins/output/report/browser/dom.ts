// The only ways that the pages make nodes. None parses markup, so text from files stays text.
import type { SvgNode } from '../../charts/svg.js';

export type Child = Node | string | false | undefined | readonly Child[];
type Properties<E> = Partial<Omit<E, 'style' | 'innerHTML' | 'outerHTML'>> & { style?: string };

export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Properties<HTMLElementTagNameMap[K]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return fill(Object.assign(document.createElement(tag), properties), children);
}

const flat = (child: Child): (Node | string)[] =>
  typeof child === 'string' || child instanceof Node ? [child] : child ? child.flatMap(flat) : [];

export function fill<E extends Element>(element: E, ...children: Child[]): E {
  element.replaceChildren(...flat(children));
  return element;
}

export function drawn(node: SvgNode | string): Node {
  if (typeof node === 'string') return document.createTextNode(node);
  const element = document.createElementNS('http://www.w3.org/2000/svg', node.tag);
  for (const [name, value] of Object.entries(node.attributes))
    if (value !== undefined) element.setAttribute(name, String(value));
  for (const child of node.children) element.append(drawn(child));
  return element;
}

/** The width to lay a chart out at, so that its text is not shrunk in a narrow window. */
export const fitting = (width: number): number =>
  Math.min(width, Math.max(300, document.documentElement.clientWidth - 20));

export function button(label: Child, onclick: () => void, more: Properties<HTMLButtonElement> = {}): HTMLButtonElement {
  return h('button', { type: 'button', onclick, ...more }, label);
}

/** A labelled list to choose from. A choice is its value, or its value and its text. */
export function choice(
  label: string,
  choices: readonly (string | readonly [string, string])[],
  chosen: string,
  choose: (value: string) => void,
  ariaLabel = label,
): HTMLElement {
  const options = choices
    .map((item) => (typeof item === 'string' ? [item, item] : item))
    .map(([value, text]) => h('option', { value, selected: value === chosen }, text));
  const select = h('select', { ariaLabel, onchange: () => choose(select.value) }, options);
  return h('label', { className: 'choice' }, label, select);
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return h('section', {}, h('h2', {}, title), children);
}

/** A table that scrolls sideways where the page is narrow. */
export function table(head: Child, rows: Child, className = ''): HTMLElement {
  return h('div', { className: 'scroll' }, h('table', { className }, h('thead', {}, head), h('tbody', {}, rows)));
}

export function facts(pairs: readonly (readonly [string, string])[]): HTMLElement {
  return h(
    'dl',
    {},
    pairs.map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))),
  );
}

export function badge(status: string): HTMLElement {
  return h('span', { className: `badge ${status}` }, status);
}

/** Calls the action of a key that is pressed outside any field. */
export function onKeys(actions: Readonly<Record<string, () => void>>): void {
  addEventListener('keydown', (event) => {
    const isTyping = event.target instanceof Element && event.target.matches('input:not([type=checkbox]), select');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}
