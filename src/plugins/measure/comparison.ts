import { isVertical, type Component, type Findings, type Recording } from '../../core/api.js';
import { mean } from '../../signal/index.js';
import { ordinatesOf } from '../../toolkit/index.js';

/** One value of both records. The ratio is A over B. */
export interface Compared {
  readonly a: number;
  readonly b: number;
  readonly ratio: number;
}

export interface Comparison {
  /** The two channels, or `RotD50` twice. */
  readonly a: string;
  readonly b: string;
  readonly nd?: number;
  readonly measures: Readonly<Record<string, Compared>>;
  readonly spectrum: readonly ({ readonly period_s: number } & Compared)[];
}

const MEASURES = ['pga_cm_s2', 'pgv_cm_s', 'pgd_cm', 'arias_cm_s', 'cav_cm_s', 'housner_cm', 'significant_duration_s'];
const ND_OSCILLATORS = { periods_s: Array.from({ length: 51 }, (_, k) => k / 100), damping: 0.05 };
const MAX_TURN_DEG = 2;

/** The mean difference of SA from 0 s to 0.5 s, relative to the reference's (Paolucci et al. 2011). */
function ndIndex(component: Component, reference: Component): number {
  const [a, b] = [component, reference].map((one) => ordinatesOf(one, ND_OSCILLATORS).sa);
  return mean(a.map((value, k) => Math.abs(value - b[k]) / b[k]));
}

/** Undefined when a direction is not known. Opposite directions are parallel: no measure here has a sign. */
function areParallel(a: Component, b: Component): boolean | undefined {
  if (isVertical(a) || isVertical(b)) return isVertical(a) === isVertical(b);
  if (a.azimuth_deg === undefined || b.azimuth_deg === undefined) return undefined;
  return Math.abs((Math.abs(a.azimuth_deg - b.azimuth_deg) % 180) - 90) >= 90 - MAX_TURN_DEG;
}

/** Two measured recordings side by side. Components pair by direction, or else by channel; lone ones always pair. */
export function compareRecordings(a: Recording, b: Recording): { comparisons: Comparison[]; warnings: string[] } {
  const comparisons: Comparison[] = [];
  const warnings: string[] = [];
  const left = new Set(b.components);
  for (const one of a.components) {
    const fitting = [...left].filter((other) => areParallel(one, other) ?? one.channel === other.channel);
    const areLone = a.components.length === 1 && b.components.length === 1;
    const other = areLone ? b.components[0] : (fitting.find(({ channel }) => channel === one.channel) ?? fitting[0]);
    if (!other) {
      warnings.push(`${one.channel} of A has no counterpart in B`);
      continue;
    }
    if (areParallel(one, other) === false) warnings.push(`${one.channel} and ${other.channel} point different ways`);
    left.delete(other);
    comparisons.push({ a: one.channel, b: other.channel, nd: ndIndex(one, other), ...sideBySide(one, other, '') });
  }
  for (const { channel } of left) warnings.push(`${channel} of B has no counterpart in A`);
  if (a.spectra.rotd50_sa && b.spectra.rotd50_sa)
    comparisons.push({ a: 'RotD50', b: 'RotD50', ...sideBySide(a, b, 'rotd50_') });
  return { comparisons, warnings };
}

function sideBySide(first: Findings, second: Findings, prefix: string): Pick<Comparison, 'measures' | 'spectrum'> {
  const compared = (a: number, b: number) => ({ a, b, ratio: a / b });
  const measures = MEASURES.flatMap((name) => {
    const [a, b] = [first, second].map(({ measures }) => measures[prefix + name]);
    return a && b ? [[name, compared(a.value, b.value)]] : [];
  });
  const [a, b] = [first, second].map(({ spectra }) => spectra[`${prefix}sa`]);
  return {
    measures: Object.fromEntries(measures),
    spectrum: Array.from(a.abscissae, (period_s, k) => ({ period_s, ...compared(a.values[k], b.values[k]) })),
  };
}
