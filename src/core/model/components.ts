import type { Component, Findings, Measure, Recording, Spectrum } from './recording.js';

export const NO_FINDINGS: Findings = Object.freeze({ measures: {}, labels: {}, warnings: [], spectra: {} });

export interface Attachment {
  /** A value that is undefined or not finite does not exist, and is left out. */
  measures?: Record<string, readonly [value: number | undefined, unit: string]>;
  labels?: Record<string, string>;
  /** Warnings by their codes, such as `short-tail`. One without a text is left out. */
  warn?: Record<string, string | false | undefined>;
  /** Warnings whose code is the name of the stage. */
  warnings?: readonly string[];
  spectra?: Record<string, Spectrum>;
}

/** A copy of a component or a recording, with more findings. */
export function attach<T extends Findings>(target: T, found: Attachment): T {
  const measures: Record<string, Measure> = { ...target.measures };
  for (const [name, [value, unit]] of Object.entries(found.measures ?? {})) {
    if (value !== undefined && Number.isFinite(value)) measures[name] = { value, unit };
    else delete measures[name];
  }
  const coded = Object.entries(found.warn ?? {}).flatMap(([code, text]) => (text ? [[text, code]] : []));
  return {
    ...target,
    ...(coded.length > 0 && { warning_codes: { ...target.warning_codes, ...Object.fromEntries(coded) } }),
    measures,
    labels: { ...target.labels, ...found.labels },
    warnings: [...new Set([...target.warnings, ...coded.map(([text]) => text), ...(found.warnings ?? [])])],
    spectra: { ...target.spectra, ...found.spectra },
  };
}

/** The codes of its warnings, sorted. Those of the input, which a reader raised, have the code `input`. */
export function warningCodes({ warnings, warning_codes }: Findings): string[] {
  const codes = new Map(Object.entries(warning_codes ?? {}));
  return [...new Set(warnings.map((text) => codes.get(text) ?? 'input'))].sort();
}

export function isVertical(component: Pick<Component, 'dip_deg'>): boolean {
  return Math.abs(component.dip_deg ?? 0) > 45;
}

/** The horizontals that the sensor recorded: none, one or two. */
export function horizontals(recording: Recording): Component[] {
  return recording.components.filter((component) => !component.derived && !isVertical(component));
}

/** The direction that a SEED channel code states. The codes 1, 2 and 3 state none. */
export function orientationOf(channel: string): Pick<Component, 'azimuth_deg' | 'dip_deg'> {
  const letter = /^(?:[A-Z]{2})?([ENZ])$/.exec(channel)?.[1];
  if (letter === 'Z') return { azimuth_deg: 0, dip_deg: -90 };
  return letter ? { azimuth_deg: letter === 'E' ? 90 : 0, dip_deg: 0 } : {};
}
