// Observed less instrumental intensity, over the recordings of an earthquake.
import { horizontals, type Outcome } from '../../core/api.js';

export interface Residual {
  /** The event's id, the branch, the relation and its scale. */
  readonly group: string[];
  readonly value: number;
}

export type Misfit = { group: string[]; recordings: number; mean: number; sd?: number; rms: number };

/** An intensity that comes from a bad horizontal has none. */
export function residualsOf({ branches }: Outcome): Residual[] {
  return branches.flatMap(({ name, recording }) => {
    const { event, labels, measures } = recording;
    if (!measures.intensity_residual || horizontals(recording).some(({ grade }) => grade === 'bad')) return [];
    const group = [event?.id ?? '', name, labels.intensity_relation, labels.intensity_scale];
    return [{ group, value: measures.intensity_residual.value }];
  });
}

export function misfitsOf(residuals: readonly Residual[]): Misfit[] {
  const groups = new Map<string, { group: string[]; values: number[] }>();
  for (const { group, value } of residuals) {
    const key = JSON.stringify(group);
    if (!groups.get(key)?.values.push(value)) groups.set(key, { group, values: [value] });
  }
  return [...groups.values()].map(({ group, values }) => {
    const n = values.length;
    const mean = values.reduce((sum, value) => sum + value, 0) / n;
    const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (n - 1));
    const rms = Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / n);
    return { group, recordings: n, mean, ...(n > 1 && { sd }), rms };
  });
}
