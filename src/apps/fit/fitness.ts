// Whether a table's own columns say that an amplitude is fit to use.
import { GRADES } from '../../core/model/grade.js';
import type { Model } from '../../plugins/shaking/model-schema.js';
import type { TableRow } from '../../toolkit/table.js';

/** Where a table gives only the high-pass corner, as ESM's does: this share of its period (Abrahamson and Silva 1997). */
const USABLE_PERIOD = 0.8;
/** `U_T1_000` and `rotD50_T1_000` of a flat-file, and `psa_t1_000_cm_s2` of components.csv. */
const PERIOD = /(?:^|_)T(\d+)_(\d+)(?:_|$)/i;
const HORIZONTALS = ['U_', 'V_'];

/** The prefixes of the components that a column is made of. */
function partsOf(column: string): string[] {
  const own = /^([UVW]|F[NP])_/i.exec(column)?.[0];
  if (own) return [own];
  return /^(rotd\d+|(geo)?mean|larger|random|vectorial|resultant)_/i.test(column) ? HORIZONTALS : [''];
}

/** For a column of amplitudes: gives the cause for which a row's value must be left out, if there is one. */
export function unfitnessIn(column: string, model: Model): (row: TableRow) => string | undefined {
  const parts = partsOf(column);
  const isGradeChosen = Object.keys(model.select ?? {}).some((name) => /(^|_)grade$/i.test(name));
  const refused = GRADES.slice(GRADES.indexOf(model.accept ?? (isGradeChosen ? 'bad' : 'doubtful')) + 1);
  const [, whole, fraction] = PERIOD.exec(column) ?? [];
  const period_s = whole && model.usable_periods !== false ? Number(`${whole}.${fraction}`) : 0;
  const isRotated = /^rotd/i.test(column);
  return (row) => {
    const grades = parts.map((part) => (row.text(`${part}grade`) || row.text('grade')).toLowerCase());
    const grade = refused.findLast((one) => grades.includes(one));
    if (grade) return `the grade ${grade}`;
    if (period_s === 0) return undefined;
    const limit = (part: string, end: string) =>
      (isRotated ? row.number(`rotd_usable_${end}_period_s`) : undefined) ??
      row.number(`${part}usable_${end}_period_s`);
    const isUsable = parts.every((part) => {
      const highpass_hz = () => Math.max(0, row.number(`${part}hp`) ?? row.number(`${part}highpass_hz`) ?? 0);
      const longest_s = limit(part, 'max') ?? USABLE_PERIOD / highpass_hz();
      // A table's limits are rounded.
      return period_s <= longest_s * (1 + 1e-9) && period_s >= (limit(part, 'min') ?? 0) * (1 - 1e-9);
    });
    return isUsable ? undefined : `${period_s} s outside the usable periods`;
  };
}
