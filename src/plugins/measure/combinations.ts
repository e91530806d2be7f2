import { createHash } from 'node:crypto';
import type { Attachment } from '../../core/api.js';
import { percentiles } from '../../signal/index.js';

export type Measures = NonNullable<Attachment['measures']>;

export const COMBINATIONS = ['mean', 'geomean', 'larger', 'random', 'vectorial'] as const;

export const SEED_OPTION = {
  type: 'integer',
  default: 0,
  description: "With the recording's id, decides which horizontal is the random one.",
} as const;

export const PERCENTILES_OPTION = {
  type: 'array',
  items: { type: 'integer', minimum: 0, maximum: 100 },
  maxItems: 101,
  uniqueItems: true,
  default: [],
  earlier: [],
  description: 'RotD percentiles to give besides 0, 50 and 100, such as [16, 84].',
} as const;

/** The ways to make one value of two horizontals that need no rotation (Douglas 2003). */
export function combiners(id: string, seed: number) {
  const takesFirst = createHash('sha256').update(`${seed} ${id}`).digest()[0] < 128;
  return {
    mean: (a, b) => (a + b) / 2,
    geomean: (a, b) => Math.sqrt(a * b),
    larger: (a, b) => Math.max(a, b),
    random: (a, b) => (takesFirst ? a : b),
    vectorial: (a, b) => Math.hypot(a, b),
  } satisfies Record<(typeof COMBINATIONS)[number], (a: number, b: number) => number>;
}

/** `rotd00_NAME`, `rotd50_NAME` and `rotd100_NAME`, and `more` percentiles, of a measure taken at each of the 180 angles. */
export function rotdMeasures(
  name: string,
  unit: string,
  byAngle: ArrayLike<number>,
  more: readonly number[],
): Measures {
  const values = Float64Array.from(byAngle).sort();
  const isWhole = values.every(Number.isFinite);
  const others = more.map((percent): [string, number] => {
    const rank = (percent / 100) * (values.length - 1);
    const value = (1 - (rank % 1)) * values[Math.floor(rank)] + (rank % 1) * values[Math.ceil(rank)];
    return [`rotd${String(percent).padStart(2, '0')}`, value];
  });
  return Object.fromEntries(
    [...others, ...Object.entries(percentiles(values))].map(([rotd, value]) => [
      `${rotd}_${name}`,
      [isWhole ? value : undefined, unit],
    ]),
  );
}
