import type { Branch, Component, Spectrum, TrailStep } from '../../core/api.js';
import {
  ordinatesOf,
  PERIOD_LISTS,
  rotatablePair,
  rotatedOrdinatesOf,
  type Oscillators,
  type RotD,
} from '../../toolkit/index.js';
import { spectralColumn } from './flatfile-columns.js';
import type { Cells } from './flatfile-metadata.js';

/**
 * A row's spectral columns: at the periods that the user chose, or else at ESM's 36. A period that a
 * spectrum lacks (ESM's 105 have no 4.5 s) gets an oscillator of its own; nothing is interpolated. `steps` are those
 * that set the spectrum `sa`.
 */
export function spectralCells(
  { name, recording }: Branch,
  prefixed: readonly (readonly [string, Component])[],
  steps: readonly TrailStep[],
): { periods_s: readonly number[]; cells: Cells } {
  const first = recording.components.find(({ spectra }) => spectra.sa)?.spectra.sa;
  if (!first) return { periods_s: [], cells: {} };
  const step = steps.findLast(({ branch, skipped }) => !skipped && (!branch || `${name}-`.startsWith(`${branch}-`)));
  const isChosen = step !== undefined && step.origins.periods !== 'default';
  const periods_s = isChosen ? [...first.abscissae] : PERIOD_LISTS['esm-36'];
  const cells: Cells = { spectra_quantity: first.quantity, spectra_damping: first.damping };

  const lacking = ({ abscissae, damping = 0.05 }: Spectrum): Oscillators => ({
    periods_s: periods_s.filter((period_s) => !abscissae.includes(period_s)),
    damping,
    substeps: step?.options.substeps === true,
    resample: step?.options.resample === true,
  });
  const quantityOf = ({ quantity }: Spectrum) => (quantity === 'PSA' ? 'psa' : 'sa');
  const fill = (prefix: string, { abscissae, values }: Spectrum, computed: Float64Array) => {
    let next = 0;
    for (const period_s of periods_s)
      cells[spectralColumn(prefix, period_s)] = values[abscissae.indexOf(period_s)] ?? computed[next++];
  };

  for (const [prefix, component] of prefixed) {
    const { sa } = component.spectra;
    if (sa) fill(prefix, sa, ordinatesOf(component, lacking(sa))[quantityOf(sa)]);
  }
  const median = recording.spectra.rotd50_sa;
  const pair = median && rotatablePair(recording, (one) => one).pair;
  if (pair) {
    const percents = Object.keys(recording.spectra).flatMap((key) => /^rotd(\d+)_sa$/.exec(key)?.[1] ?? []);
    const computed = rotatedOrdinatesOf(pair, lacking(median), quantityOf(median), percents.map(Number));
    for (const percent of percents)
      fill(`rotD${percent}`, recording.spectra[`rotd${percent}_sa`], computed[`rotd${percent}` as RotD]);
  }
  return { periods_s, cells };
}
