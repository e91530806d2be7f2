import type { Component, Findings, Outcome, Recording, Spectrum, Trail } from '../../../core/api.js';
import { trapezoids } from '../../../signal/index.js';
import { startOrPlaceholder } from '../../../toolkit/index.js';
import { percent } from '../shared/dyna-header.js';
import { withHdf5, type Node } from './hdf5.js';
import {
  CURVES,
  manifestOf,
  timingOf,
  trailOf,
  type Motion,
  type StoredComponent,
  type StoredFindings,
  type StoredRecording,
  type StoredSpectrum,
} from './manifest.js';

/** The trail of a volume, or undefined if another program wrote it. */
export function readTrail(path: string): Promise<Trail | undefined> {
  return withHdf5(path, trailOf);
}

/**
 * The outcome that a volume was written from. Samples, spectra, start times and rates come from the datasets that
 * other software reads, so a change to any of them shows.
 */
export function readOutcome(path: string): Promise<Outcome> {
  return withHdf5(path, (root) => {
    const [manifest, trail] = [manifestOf(root), trailOf(root)];
    if (!manifest || !trail) throw new Error('the volume holds no groundline trail: another program wrote it');
    const curves = root.child(CURVES)?.numbers() ?? new Float64Array();
    const restore = (stored: StoredRecording): Recording => ({
      ...stored,
      ...findingsOf(root, stored),
      components: stored.components.map((component) => componentOf(root, component, curves)),
    });
    const branches = manifest.branches.map((branch) => ({ ...branch, recording: restore(branch.recording) }));
    return { input: restore(manifest.input), branches, trail };
  });
}

/** The manifest only supplies the last bit of a step that 1 / rate loses, and knows a placeholder for what it is. */
export function storedTiming(root: Node, stored: StoredComponent, path: string): Pick<Component, 'start_ns' | 'dt_s'> {
  const { start_ns, dt_s, rate_hz } = timingOf(root.at(path), path);
  const isPlaceholder = stored.undated && start_ns === startOrPlaceholder(stored);
  return { ...(!isPlaceholder && { start_ns }), dt_s: rate_hz === 1 / stored.dt_s ? stored.dt_s : dt_s };
}

function componentOf(root: Node, stored: StoredComponent, pool: Float64Array): Component {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  const { datasets, integrated, processing, undated, curves, header, ...rest } = stored;
  // A component has one start and one step. If one of its datasets departs from the others, that one is reported.
  const timings = Object.values(datasets).map((path) => storedTiming(root, stored, path));
  const odd = timings.filter(({ start_ns, dt_s }) => start_ns !== timings[0].start_ns || dt_s !== timings[0].dt_s);
  const timing = odd.length === 1 ? odd[0] : timings[0];

  const acc = root.at(datasets.acc).numbers();
  const [vel, dis] = [datasets.vel, datasets.dis].map((path) => (path ? root.at(path).numbers() : undefined));
  // What the writer integrated was no part of the outcome, unless it has been changed since.
  const isImplied = (motion: Motion, samples: Float64Array, source = acc) =>
    integrated.includes(motion) && isEqual(samples, trapezoids(source, stored.dt_s));
  return {
    ...rest,
    ...findingsOf(root, stored),
    ...timing,
    acc,
    ...(vel && !isImplied('vel', vel) && { vel }),
    ...(dis && !isImplied('dis', dis, vel) && { dis }),
    ...(curves && {
      curves: mapPairs(curves, ({ role, times_s, values }) => ({
        role,
        times_s: pool.slice(...times_s),
        values: pool.slice(...values),
      })),
    }),
    header: Object.fromEntries(header),
  };
}

function findingsOf(root: Node, { measures, labels, warnings, spectra }: StoredFindings): Findings {
  return {
    measures: mapPairs(measures, ({ value, unit }) => ({ value: Number(value), unit })),
    labels: Object.fromEntries(labels),
    warnings,
    spectra: mapPairs(spectra, (spectrum) => spectrumOf(root, spectrum)),
  };
}

function spectrumOf(root: Node, { dataset, ...stored }: StoredSpectrum): Spectrum {
  const node = root.at(dataset);
  const rows = node.numbers();
  const { damping } = node.attributes();
  const isAsStored = damping === (stored.damping === undefined ? undefined : percent(stored.damping));
  return {
    ...stored,
    ...(!isAsStored && { damping: Number(damping) / 100 }),
    abscissae: rows.slice(0, rows.length / 2),
    values: rows.slice(rows.length / 2),
  };
}

function mapPairs<A, B>(pairs: readonly (readonly [string, A])[], map: (value: A) => B): Record<string, B> {
  return Object.fromEntries(pairs.map(([name, value]) => [name, map(value)]));
}

function isEqual(a: Float64Array, b: Float64Array): boolean {
  return a.length === b.length && a.every((sample, i) => Object.is(sample, b[i]));
}
