import { GREY, figureOf, svg } from '../../charts/svg.js';
import type { RecordingView, Result } from '../data.js';
import { badge, drawn, h, type Child } from './dom.js';
import type { Look } from './look.js';
import { nameAndUnit } from './words.js';

const HEADLINE = ['pga_cm_s2', 'pgv_cm_s', 'pd_cm'];
const ROLES = {
  candidate: ['near-best candidates', 'height: 9px; background: repeating-linear-gradient(#a9bccb 0 1px, #fff 0 4px)'],
  lower: ['90% interval', 'height: 9px; background: #d3dde5'],
} as const;

const key = (text: string, style: string) => [h('i', { className: 'key', style }), text];

/** What the colours mean. Each line can be switched off. */
export function legendOf({ channels }: RecordingView, look: Look, redraw: () => void, tools: Child): HTMLElement {
  const toggle = (label: Child, checked: boolean, set: (on: boolean) => unknown) =>
    h('label', {}, h('input', { type: 'checkbox', checked, onchange: () => (set(!checked), redraw()) }), label);
  const lineOf = (name: string) => {
    const stroke = {
      stroke: look.colour(name),
      'stroke-width': 2.5,
      'stroke-dasharray': look.dash(name).join(' ') || undefined,
    };
    return drawn(svg('svg', { width: 26, height: 4 }, svg('path', { d: 'M0 2h26', ...stroke })));
  };
  const branchOf = (name: string) =>
    toggle([lineOf(name), look.label(name)], !look.hidden.has(name), (on) => look.hidden[on ? 'delete' : 'add'](name));
  const curves = channels.flatMap(({ results }) => results.flatMap((result) => result.curves));
  const roles = curves.map(({ role }) => role);
  const references = new Set(curves.filter(({ role }) => role === 'reference').map(({ name }) => name));
  return h(
    'div',
    { className: 'controls' },
    toggle(key('raw', `background: ${GREY}`), look.raw, (on) => (look.raw = on)),
    look.branches.map(branchOf),
    Object.entries(ROLES).map(([role, [text, style]]) => roles.includes(role) && h('span', {}, key(text, style))),
    [...references].map((name) =>
      h('span', {}, key(name, `height: 0; border-top: 2px ${name === 'GNSS' ? 'dashed' : 'dotted #66707c'}`)),
    ),
    h(
      'span',
      { className: 'tools' },
      h('span', { className: 'hint' }, 'Drag to zoom; double-click to go back.'),
      toggle('scale to raw', look.fitRaw, (on) => (look.fitRaw = on)),
      tools,
    ),
  );
}

/** A branch's peaks and offset on one channel, or why it has none. */
export function headlineOf({ branch, status, reason, measures, grade, codes = [] }: Result, look: Look): HTMLElement {
  const valueOf = (measure: string) => {
    const [name, unit] = nameAndUnit(measure);
    const hasInterval = measure === 'pd_cm' && 'pd_low_cm' in measures && 'pd_high_cm' in measures;
    const interval = hasInterval && ` (${figureOf(measures.pd_low_cm, 3)} to ${figureOf(measures.pd_high_cm, 3)})`;
    return h('span', {}, `${name} `, h('b', { className: measure }, figureOf(measures[measure])), interval, ` ${unit}`);
  };
  const text =
    status === 'ok' ? HEADLINE.filter((measure) => measure in measures).map(valueOf) : `${status}: ${reason}`;
  return h(
    'p',
    { className: `headline ${status}`, style: `border-color: ${look.colour(branch)}`, title: branch },
    look.branches.length > 1 && h('b', {}, branch),
    text,
    status === 'ok' && grade && grade !== 'good' && h('span', {}, badge(grade), ' ', h('small', {}, codes.join(', '))),
  );
}
