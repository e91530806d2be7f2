// What still holds of a weighted sum of components.
import { attach, type Component } from '../../core/api.js';
import { offsetLabel } from '../../toolkit/index.js';

export interface Term {
  readonly source: Component;
  readonly weight: number;
}

const OFFSET = ['pd_cm', 'pd_low_cm', 'pd_high_cm', 'pd_spread_cm'];
const OFFSET_LABELS = ['offset', 'offset_reason', 'offset_constraint'];
/** A sum has these only where its parts agree on them. */
const SHARED = ['highpass_hz', 'lowpass_hz', 'filter_order', 't1_s', 't2_s', 't3_s'];
/** A sum is usable where all its parts are. */
const NARROWEST = { usable_min_period_s: Math.max, usable_max_period_s: Math.min };

export const CARRIED = [...OFFSET, ...SHARED, ...Object.keys(NARROWEST)];

/** Gives `sum` the offset of its terms with its interval and labels, and their band. */
export function carry(sum: Component, terms: readonly Term[]): Component {
  const valuesOf = (name: string) => terms.map(({ source }) => source.measures[name]?.value ?? NaN);
  const weighted = (name: string) => valuesOf(name).map((value, i) => terms[i].weight * value);
  const total = (values: readonly number[]) => values.reduce((a, b) => a + b);
  const pd_cm = total(weighted('pd_cm'));
  // The errors are correlated, by an error of azimuth if by nothing else, so the ends are added at their worst.
  const [lows, highs] = [weighted('pd_low_cm'), weighted('pd_high_cm')];
  const [low, high] = [Math.min, Math.max].map((pick) => total(lows.map((end, i) => pick(end, highs[i]))));
  const band = [
    ...SHARED.map((name) => [name, new Set(valuesOf(name)).size === 1 ? valuesOf(name)[0] : NaN] as const),
    ...Object.entries(NARROWEST).map(([name, pick]) => [name, pick(...valuesOf(name))] as const),
  ].map(([name, value]) => [name, [value, terms[0].source.measures[name]?.unit ?? '']] as const);

  const said = (name: string) => terms.map(({ source }): string | undefined => source.labels[name]);
  const isKnown = !Number.isNaN(pd_cm);
  const labels = Object.entries({
    ...Object.fromEntries(Object.entries(sum.labels).filter(([name]) => !OFFSET_LABELS.includes(name))),
    offset: isKnown ? !Number.isNaN(low) && offsetLabel(low, high) : said('offset').some(Boolean) && 'unavailable',
    offset_reason: !isKnown && said('offset_reason').find(Boolean),
    offset_constraint: isKnown && said('offset_constraint').find(Boolean),
  }).filter((entry): entry is [string, string] => typeof entry[1] === 'string');
  return attach(
    { ...sum, labels: Object.fromEntries(labels) },
    {
      measures: {
        ...Object.fromEntries(band),
        pd_cm: [pd_cm, 'cm'],
        pd_low_cm: [low, 'cm'],
        pd_high_cm: [high, 'cm'],
        pd_spread_cm: [total(weighted('pd_spread_cm').map(Math.abs)), 'cm'],
      },
    },
  );
}
