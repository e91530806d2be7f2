import { attach } from '../model/components.js';
import type { Component, Findings, Measure, Recording } from '../model/recording.js';
import { once } from '../once.js';
import type { Declared } from '../plugins/stage.js';

// What was worked out from one set of samples must not be published beside another.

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

interface Subject {
  /** The accelerations that the measure describes. */
  readonly samples: readonly Float64Array[];
  /** The labels that its step set beside it, which go when the last of that step's measures does. */
  readonly labels: readonly string[];
  readonly isLinear: boolean;
}

/** For the measures of stages that declare `describes`. */
const subjects = new WeakMap<Measure, Subject>();

export interface Change extends Pick<Declared, 'keeps' | 'isLinear'> {
  readonly step: string;
  readonly describes?: boolean;
  readonly engine: number;
}

/** Drops the measures, and the recording's spectra, of samples that the step has replaced. */
export function withoutStaleFindings(after: Recording, before: Recording, change: Change): Recording {
  const recorded = ({ components }: Recording) => components.filter(({ derived }) => !derived).map(({ acc }) => acc);
  const earlier = new Set([before, ...before.components].flatMap(({ measures }) => Object.values(measures)));
  const refresh = <T extends Findings>(given: T, samples: readonly Float64Array[], was: readonly Findings[]): T => {
    if (change.describes) {
      const labels = Object.keys(newEntries(given.labels, was[0]?.labels));
      for (const [name, measure] of Object.entries(given.measures))
        if (!earlier.has(measure)) subjects.set(measure, { samples, labels, isLinear: change.isLinear(name) });
    }
    return withoutStale(change.engine > 1 ? carried(given, samples, was, change) : given, samples, change);
  };
  const namesakeFirst = (channel: string) =>
    before.components.toSorted((a, b) => Number(b.channel === channel) - Number(a.channel === channel));
  const isChanged = recorded(after).some((acc) => !recorded(before).includes(acc));
  return {
    ...refresh(after, recorded(after), [before]),
    components: after.components.map((one) => refresh(one, [one.acc], namesakeFirst(one.channel))),
    spectra: isChanged ? newEntries(after.spectra, before.spectra) : after.spectra,
  };
}

const isStale = (measure: Measure, samples: readonly Float64Array[]) =>
  samples.some((acc) => subjects.get(measure)?.samples.includes(acc) === false);

/** Moves to the new samples the measures that the step keeps, and the linear ones if it only multiplied. */
function carried<T extends Findings>(
  owner: T,
  samples: readonly Float64Array[],
  was: readonly Findings[],
  change: Change,
): T {
  const gain = once((): number | undefined => {
    const old = Object.values(owner.measures)
      .map((one) => subjects.get(one)?.samples)
      .find((one) => one && !one.includes(samples[0]));
    return old?.length === 1 && samples.length === 1 ? gainBetween(old[0], samples[0]) : undefined;
  });
  const measures = Object.entries(owner.measures).map(([name, measure]) => {
    const isKept = change.keeps(name);
    const subject =
      subjects.get(measure) ?? (isKept ? was.map((one) => subjects.get(one.measures[name])).find(Boolean) : undefined);
    const factor = isKept ? 1 : subject?.isLinear && isStale(measure, samples) ? gain() : undefined;
    if (!subject || factor === undefined) return [name, measure] as const;
    // A copy, since other branches share the original.
    const moved = { ...measure, value: factor * measure.value };
    subjects.set(moved, { ...subject, samples });
    return [name, moved] as const;
  });
  return { ...owner, measures: Object.fromEntries(measures) };
}

/** The positive factor that turns one array into the other, if there is one. */
function gainBetween(from: Float64Array, to: Float64Array): number | undefined {
  const top = from.reduce((at, value, i) => (Math.abs(value) > Math.abs(from[at]) ? i : at), 0);
  const gain = to[top] / from[top];
  const fits = (value: number, i: number) => Math.abs(to[i] - gain * value) <= 1e-12 * Math.abs(to[top]);
  return from.length === to.length && gain > 0 && from.every(fits) ? gain : undefined;
}

function withoutStale<T extends Findings>(owner: T, samples: readonly Float64Array[], { step, engine }: Change): T {
  const entries = Object.entries(owner.measures);
  const stale = entries.filter(([, measure]) => isStale(measure, samples)).map(([name]) => name);
  if (stale.length === 0) return owner;
  const labelsOf = (areStale: boolean) =>
    entries.flatMap(([name, measure]) => (stale.includes(name) === areStale && subjects.get(measure)?.labels) || []);
  const orphans = engine > 1 ? labelsOf(true).filter((label) => !labelsOf(false).includes(label)) : [];
  const labels = Object.fromEntries(Object.entries(owner.labels).filter(([name]) => !orphans.includes(name)));
  const names = stale.length > 6 ? `${stale.slice(0, 6).join(', ')} and ${stale.length - 6} more` : stale.join(', ');
  return attach(
    { ...owner, labels },
    {
      measures: Object.fromEntries(stale.map((name) => [name, [undefined, '']])),
      warn: {
        'stale-measures': `${step} changed the samples after they were measured, so these were dropped: ${names}`,
      },
    },
  );
}
