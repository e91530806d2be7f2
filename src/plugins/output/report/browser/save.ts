// Charts that can be saved as SVG, as PNG and as their numbers.
import { csvLine } from '../../../../toolkit/text.js';
import { chart, figure, type Chart } from '../../charts/chart.js';
import { numbersOf } from '../../charts/numbers.js';
import type { Figure } from '../figures/frame.js';
import { drawn, h, type Child } from './dom.js';
import { saveButtons, type Saved } from './save-buttons.js';

/** `still` makes the chart as it is at that moment. */
export const savedAs = (name: string, still: () => Chart): Saved => ({
  name,
  svg: () => drawn(figure([[chart(still())]])) as Element,
  csv: () =>
    numbersOf([still()])
      .map((row) => csvLine(row))
      .join(''),
});

/** A chart with its buttons, and in words what it leaves out. */
export function chartElement({ chart: spec, omitted = [] }: Partial<Figure>): Child {
  const words = omitted.length > 0 && h('p', { className: 'hint' }, omitted.join(' '));
  if (!spec) return words;
  const name = spec.name ?? spec.title ?? `${spec.y.label} against ${spec.x.label}`;
  return h('div', { className: 'chart' }, drawn(chart(spec)), saveButtons(savedAs(name, () => spec)), words);
}
