import {
  fromJson,
  type Component,
  type Curve,
  type Dropped,
  type Findings,
  type Recording,
  type Spectrum,
  type Trail,
} from '../../../core/api.js';
import type { Node } from './hdf5.js';

// What ESM's layout has no place for. The manifest holds no sample, ordinate or start time: it names their datasets.

const VOLUME_VERSION = 2;
const TRAIL_VERSION = 2;

export const MANIFEST = 'AuxiliaryData/Groundline/Manifest';
export const TRAIL = 'AuxiliaryData/Groundline/Trail';
/** The times and values of all curves, end to end. */
export const CURVES = 'AuxiliaryData/Groundline/Curves';

/** Pairs keep their order in JSON, and their keys cannot be taken for times. */
type Pairs<T> = readonly (readonly [string, T])[];

export interface StoredSpectrum extends Omit<Spectrum, 'abscissae' | 'values'> {
  readonly dataset: string;
}

export interface StoredFindings {
  /** JSON has no negative zero, so that one is text. */
  readonly measures: Pairs<{ readonly value: number | '-0'; readonly unit: string }>;
  readonly labels: Pairs<string>;
  readonly warnings: readonly string[];
  readonly spectra: Pairs<StoredSpectrum>;
}

export type Motion = 'acc' | 'vel' | 'dis';

export interface StoredComponent
  extends StoredFindings, Omit<Component, keyof Findings | Motion | 'start_ns' | 'curves' | 'header'> {
  readonly datasets: { readonly acc: string; readonly vel?: string; readonly dis?: string };
  /** Those that the writer integrated, since no step had. */
  readonly integrated: readonly Motion[];
  readonly processing: string;
  /** The datasets' start time is a placeholder. */
  readonly undated?: true;
  readonly curves?: Pairs<{
    readonly role: Curve['role'];
    readonly times_s: readonly [number, number];
    readonly values: readonly [number, number];
  }>;
  readonly header: Pairs<string>;
}

export interface StoredRecording extends StoredFindings, Omit<Recording, keyof Findings | 'components'> {
  readonly components: readonly StoredComponent[];
}

export interface Manifest {
  readonly format: 'groundline-volume';
  readonly version: number;
  readonly input: StoredRecording;
  readonly branches: readonly {
    readonly name: string;
    readonly recording: StoredRecording;
    readonly dropped: readonly Dropped[];
  }[];
}

/** Undefined for a volume that another program wrote. */
export function manifestOf(root: Node): Manifest | undefined {
  const manifest = readVersioned<Manifest>(root, MANIFEST, 'volume', VOLUME_VERSION);
  const isWhole = (recording?: StoredRecording) =>
    Array.isArray(recording?.components) && recording.station !== undefined;
  const hasBranches = (branches: Manifest['branches']) => branches.every((branch) => isWhole(branch?.recording));
  if (manifest && !(isWhole(manifest.input) && Array.isArray(manifest.branches) && hasBranches(manifest.branches)))
    throw new Error(`/${MANIFEST} is damaged: it lists no input or no branches`);
  return manifest;
}

export function trailOf(root: Node): Trail | undefined {
  return readVersioned(root, TRAIL, 'trail', TRAIL_VERSION);
}

function readVersioned<T>(root: Node, path: string, kind: string, known: number): T | undefined {
  const text = root.child(path)?.text();
  if (text === undefined) return undefined;
  let stored: { format?: unknown; version?: unknown } | null;
  try {
    stored = fromJson(text) as typeof stored;
  } catch {
    throw new Error(`/${path} is damaged: it is not JSON`);
  }
  if (stored?.format !== `groundline-${kind}` || typeof stored.version !== 'number')
    throw new Error(`/${path} is damaged: it states no format and version`);
  if (stored.version > known)
    throw new Error(
      `it was written by a later groundline (${kind} format ${stored.version}; this one reads up to ${known}); upgrade to read it`,
    );
  return stored as T;
}

/** A waveform's start and step, from the attributes that all software reads. */
export function timingOf(waveform: Node, path: string): { start_ns: bigint; dt_s: number; rate_hz: number } {
  const { starttime, sampling_rate } = waveform.attributes();
  const rate_hz = Number(sampling_rate);
  const start = typeof starttime === 'number' && Number.isFinite(starttime) ? BigInt(Math.round(starttime)) : starttime;
  if (typeof start !== 'bigint') throw new Error(`${path} has no starttime in nanoseconds`);
  if (!(rate_hz > 0 && rate_hz < Infinity))
    throw new Error(`${path} has a sampling_rate of ${sampling_rate}; expected a number above 0`);
  return { start_ns: start, dt_s: 1 / rate_hz, rate_hz };
}
