// What the columns of a flat-file stand for in a recording.
import { horizontals, isVertical, type Findings, type Measure, type Recording } from '../../core/api.js';
import { ESM_MEASURES } from '../../toolkit/index.js';
import { COMBINE } from './model-schema.js';
import { sameName, type StoredFit } from './stored-fit.js';

export const DISTANCES = { repi_km: 'epi_dist', rhyp_km: 'rhyp_km', rjb_km: 'JB_dist', rrup_km: 'rup_dist' } as const;

/** The name of the recording's measure that a column of distances holds. */
export function distanceMeasure(column: string): string | undefined {
  return Object.entries(DISTANCES).find((names) => names.some((name) => sameName(name, column)))?.[0];
}

/** The recording's own value of what was fitted, if its columns had a flat-file's names. */
export function observedOf(recording: Recording, { measure, model }: StoredFit): Measure | undefined {
  const { combine, horizontals: patterns } = model.definition;
  const level = horizontals(recording);
  if (combine) {
    if (level.length !== 2 || (patterns && !sameName(patterns.toSorted().join(), 'U_*,V_*'))) return undefined;
    const [a, b] = level.map((component) => valueOf(component, '', measure));
    return a && b && { value: COMBINE[combine](a.value, b.value), unit: a.unit };
  }
  const [, prefix = '', rest = ''] = /^([UVW]|rotD(?:00|50|100))_(.+)/i.exec(measure) ?? [];
  if (!prefix) return valueOf(recording, '', measure, false);
  if (prefix.length > 1) return valueOf(recording, `${prefix.toLowerCase()}_`, rest);
  const upright = recording.components.filter((component) => !component.derived && isVertical(component));
  const [U, V] = level.length === 2 ? level : [];
  const component = { U, V, W: upright.length === 1 ? upright[0] : undefined }[prefix.toUpperCase()];
  return component && valueOf(component, '', rest);
}

function valueOf({ measures, spectra }: Findings, prefix: string, name: string, isEsm = true): Measure | undefined {
  const period = isEsm && /^T(\d+)_(\d+)$/i.exec(name);
  if (period) {
    const spectrum = spectra[`${prefix}sa`];
    const value = spectrum?.values[spectrum.abscissae.indexOf(Number(`${period[1]}.${period[2]}`))];
    return value === undefined ? undefined : { value, unit: spectrum.unit };
  }
  const [ours] = Object.entries({ ...ESM_MEASURES, pd_cm: 'pd' }).find(([, esm]) => isEsm && sameName(esm, name)) ?? [];
  const key = prefix + (ours ?? name.toLowerCase());
  return Object.hasOwn(measures, key) ? { ...measures[key], value: Math.abs(measures[key].value) } : undefined;
}
