import type { Station } from '../core/api.js';

/** ESM's names for our measures, in the order of its flat-file. */
export const ESM_MEASURES: Readonly<Record<string, string>> = {
  pga_cm_s2: 'pga',
  pgv_cm_s: 'pgv',
  pgd_cm: 'pgd',
  significant_duration_s: 'T90',
  housner_cm: 'housner',
  cav_cm_s: 'CAV',
  arias_cm_s: 'ia',
};

/** The least Vs30 of each class, in m/s. A value on a boundary goes to the stiffer one. */
const EC8_CLASSES = { A: 800, B: 360, C: 180, D: 0 };

/** The EC8 class that a station's Vs30 gives. Class E is a matter of layering, which Vs30 cannot tell. */
export function classByVs30({ vs30_m_s = 0, ec8_class }: Station): string | undefined {
  if (vs30_m_s <= 0 || ec8_class === 'E') return undefined;
  return Object.entries(EC8_CLASSES).find(([, least]) => vs30_m_s >= least)?.[0];
}
