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

/** Children that stay are not touched, so a field keeps its focus and a button its click. */
export function fill<E extends Element>(element: E, ...children: Child[]): E {
  const nodes = flat(children).map((child) => (typeof child === 'string' ? new Text(child) : child));
  const wanted = new Set(nodes);
  for (const old of [...element.childNodes]) if (!wanted.has(old)) old.remove();
  let next = element.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else element.insertBefore(node, next);
  }
  return element;
}

/** Gives the focus to the control that has taken the place of the one that had it. */
export function keepingFocus(redraw: () => void): void {
  const nameOf = (control: Element) =>
    control.tagName + (control.ariaLabel ?? (control.closest('label') ?? control).textContent);
  const before = document.activeElement;
  redraw();
  if (!before || before.isConnected) return;
  const controls = [...document.querySelectorAll<HTMLElement>('a[href], button, input, select')];
  controls.find((control) => nameOf(control) === nameOf(before))?.focus({ preventScroll: true });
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

/** A choice that does something. Keys only look through it, and Enter confirms. */
export function menu(...[label, choices, chosen, choose, ariaLabel]: Parameters<typeof choice>): HTMLElement {
  let isLooking = false;
  let confirmed = chosen;
  const confirm = () => select.value !== confirmed && choose((confirmed = select.value));
  const element = choice(label, choices, chosen, () => isLooking || confirm(), ariaLabel);
  const select = element.querySelector('select')!;
  select.title = 'With the keys, Enter confirms';
  select.onpointerdown = () => void (isLooking = false);
  select.onblur = () => void ([select.value, isLooking] = [confirmed, false]);
  select.onkeydown = (event) => {
    isLooking = event.key !== 'Enter' && event.key !== ' ' && !event.altKey;
    if (event.key !== 'Enter' || select.value === confirmed) return;
    event.preventDefault();
    confirm();
  };
  return element;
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
  return h('span', { className: `badge ${status.replace(' ', '-')}` }, status);
}

/** Calls the action of a key that is pressed outside any field: once, however long the key is held. */
export function onKeys(actions: Readonly<Record<string, () => void>>): void {
  addEventListener('keydown', (event) => {
    const isTyping = event.target instanceof Element && event.target.matches('input:not([type=checkbox]), select');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    if (!event.repeat) actions[event.key]();
  });
}
