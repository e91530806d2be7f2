import { energyIndexer } from '../../../signal/index.js';

/** Break points, in samples: the baseline bends at t1 and t2, and flatness is judged from t3 on. */
export interface Points {
  readonly t1: number;
  readonly t2: number;
  readonly t3: number;
}

export interface GridOptions {
  /** How many of each point to try. */
  readonly counts: Points;
  /** Points that are not searched for. */
  readonly given: Partial<Points>;
  /** The fraction of the energy at the earliest T1. */
  readonly t1From: number;
  readonly t1Spacing: 'time' | 'energy';
  readonly t3Spacing: 'log' | 'linear';
}

export interface Grid {
  readonly t1: readonly number[];
  /** Each T3 with its T2s. */
  readonly tails: readonly { readonly t3: number; readonly t2: readonly number[] }[];
}

/** The candidate points, which follow the growth of the energy. */
export function candidateGrid(acc: Float64Array, { counts, given, t1From, t1Spacing, t3Spacing }: GridOptions): Grid {
  const energyAt = energyIndexer(acc);
  const at = (fraction: number) => Math.max(1, energyAt(fraction));
  const last = acc.length - 1;
  const t1 =
    t1Spacing === 'time' ? geometric(at(t1From), at(0.05), counts.t1) : geometric(t1From, 0.05, counts.t1).map(at);
  const t3 = (t3Spacing === 'log' ? geometric : linear)(at(0.5), at(0.95), counts.t3);
  const choose = (point: number | undefined, grid: number[]) =>
    point === undefined ? [...new Set(grid.map(Math.round))] : [point];
  return {
    t1: choose(given.t1, t1),
    tails: choose(given.t3, t3).map((t3) => ({
      t3,
      // The tail's line needs three samples.
      t2: choose(given.t2, geometric(t3, last, counts.t2 + 2).slice(1, -1)).filter((t2) => t3 < t2 && t2 <= last - 2),
    })),
  };
}

function linear(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + ((last - first) * i) / Math.max(1, count - 1));
}

function geometric(first: number, last: number, count: number): number[] {
  return linear(0, 1, count).map((share) => first * (last / first) ** share);
}
