import type { Levels } from './phases.js';
import { RIVAL, type Shock } from './shock.js';

/** In s from the recording's earliest sample. */
export type Span = readonly [from_s: number, to_s: number];

/** No window is narrowed to less than this before the onset and after the shaking. */
const MARGIN_S = { before: 6, after: 10 };
/** Shaking has ended under this share of its top. */
const CALM = 0.1;
/** A record may stay whole if it is no longer than this, with no more than this share of its energy outside. */
const WHOLE = { length_s: 1200, energy: 0.03 };

/** When the shaking has died down, or is back at the level that it rose from. */
export function calmAfter({ typical }: Levels, { top_s, level, before }: Shock): number {
  const calm = Math.max(CALM * level, 1.5 * before || 0);
  let last_s = top_s;
  for (let t = top_s; t < typical.length && t <= last_s + MARGIN_S.after; t++) if (typical[t] > calm) last_s = t;
  return last_s + 1;
}

/** The span without an earlier shock and its coda, and without the next one. */
export function withoutRivals([from_s, to_s]: Span, { typical }: Levels, shock: Shock): Span {
  const start = Math.max(0, Math.floor(from_s));
  const leadIn = typical.subarray(start, Math.max(start, shock.onset_s - MARGIN_S.before));
  const coda = Math.max((RIVAL / 4) * shock.level, 2 * shock.before);
  const hasRival = leadIn.some((level) => level > Math.max(coda, (RIVAL / 2) * shock.level));
  return [
    hasRival ? start + leadIn.findLastIndex((level) => level > coda) + 1 : from_s,
    Math.min(to_s, (shock.next?.onset_s ?? Infinity) - 1),
  ];
}

/** The span without the gaps that lie clear of the shaking. */
export function withoutGaps([from_s, to_s]: Span, levels: Levels, shock: Shock): Span {
  const [onset_s, calm_s] = [shock.onset_s, calmAfter(levels, shock)];
  // A component's own seconds may lie half a second off the recording's.
  const before = levels.loudest.findLastIndex(
    (level, t) => Number.isNaN(level) && t + 2 <= onset_s - MARGIN_S.before / 2,
  );
  const after = levels.loudest.findIndex((level, t) => Number.isNaN(level) && t - 1 >= calm_s + MARGIN_S.after / 2);
  return [before < 0 ? from_s : Math.max(from_s, before + 2), after < 0 ? to_s : Math.min(to_s, after - 1)];
}

/** Whether what lies outside the span could sway a later step. */
export function mattersOutside([from_s, to_s]: Span, { loudest }: Levels): boolean {
  const isInside = (t: number) => t >= Math.floor(from_s) && t < to_s;
  const [inside, outside] = [loudest.filter((_, t) => isInside(t)), loudest.filter((_, t) => !isInside(t))];
  const energyOf = (levels: Float64Array) => levels.reduce((sum, level) => sum + (level * level || 0), 0);
  const top = inside.reduce((most, level) => Math.max(most, level || 0), 0);
  return (
    loudest.length > WHOLE.length_s ||
    outside.some((level) => !(level < RIVAL * top)) ||
    energyOf(outside) > WHOLE.energy * energyOf(inside)
  );
}
