import type { Component } from '../../core/api.js';
import { padded, padsOf } from '../../toolkit/index.js';

export const PADS_OPTION = {
  enum: ['strip', 'keep', 'none'],
  default: 'strip',
  description:
    'The zeros that the filter needs, beyond any pads already there, are added and then stripped, added and kept, or not added.',
} as const;

/** Filters with at least this many samples of pad before and after. */
export function filterWithRoom(
  component: Component,
  [before, after]: readonly [number, number],
  pads: 'strip' | 'keep' | 'none',
  filter: (samples: Float64Array) => Float64Array,
): Component {
  const had = padsOf(component);
  const [head, tail] = [before - had.before, after - had.after].map((lack) =>
    pads === 'none' ? 0 : Math.max(0, lack),
  );
  const roomy = padded(component, head, tail);
  const acc = filter(roomy.acc);
  return pads === 'keep' ? { ...roomy, acc } : { ...component, acc: acc.slice(head, acc.length - tail) };
}
