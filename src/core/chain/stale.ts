import { attach } from '../model/components.js';
import type { Component, Findings, Measure, Recording } from '../model/recording.js';

// What was worked out from one set of samples must not be published beside another.

/** The measures of stages that declare `describes`, with the accelerations that they describe. */
const subjects = new WeakMap<Measure, readonly Float64Array[]>();

/** The entries that a step added or replaced. */
function newEntries<T>(
  after: Readonly<Record<string, T>> = {},
  before: Readonly<Record<string, T>> = {},
): Record<string, T> {
  return Object.fromEntries(Object.entries(after).filter(([name, value]) => before[name] !== value));
}

/** For a component whose acceleration has changed: keeps only the traces, spectra and curves that the step made anew. */
export function withoutStaleTraces(after: Component, before: Component): Component {
  return {
    ...after,
    vel: after.vel === before.vel ? undefined : after.vel,
    dis: after.dis === before.dis ? undefined : after.dis,
    spectra: newEntries(after.spectra, before.spectra),
    curves: newEntries(after.curves, before.curves),
  };
}

/** Drops the measures, and the recording's spectra, of samples that the step has replaced. */
export function withoutStaleFindings(after: Recording, before: Recording, step: string, describes = false): Recording {
  const recorded = ({ components }: Recording) => components.filter(({ derived }) => !derived).map(({ acc }) => acc);
  const earlier = new Set([before, ...before.components].flatMap(({ measures }) => Object.values(measures)));
  const refresh = <T extends Findings>(owner: T, samples: readonly Float64Array[]): T => {
    const entries = Object.entries(owner.measures);
    if (describes) for (const [, measure] of entries) if (!earlier.has(measure)) subjects.set(measure, samples);
    const stale = entries
      .filter(([, measure]) => samples.some((acc) => subjects.get(measure)?.includes(acc) === false))
      .map(([name]) => name);
    if (stale.length === 0) return owner;
    const names = stale.length > 6 ? `${stale.slice(0, 6).join(', ')} and ${stale.length - 6} more` : stale.join(', ');
    return attach(owner, {
      measures: Object.fromEntries(stale.map((name) => [name, [undefined, '']])),
      warn: {
        'stale-measures': `${step} changed the samples after they were measured, so these were dropped: ${names}`,
      },
    });
  };
  const isChanged = recorded(after).some((acc) => !recorded(before).includes(acc));
  return {
    ...refresh(after, recorded(after)),
    components: after.components.map((component) => refresh(component, [component.acc])),
    spectra: isChanged ? newEntries(after.spectra, before.spectra) : after.spectra,
  };
}
