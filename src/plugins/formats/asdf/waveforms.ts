import type { DynaHeader } from '../shared/dyna.js';
import type { Node } from './hdf5.js';
import { dynaKey } from './tags.js';

/** A waveform, as its dataset's name gives it. */
export interface Waveform {
  readonly path: string;
  /** `NET.STA`. */
  readonly group: string;
  /** `NET.STA.LOC.CHA`. */
  readonly id: string;
  readonly tag: string;
}

export function waveformAt(path: string): Waveform | undefined {
  const [, group, id, tag] = /^Waveforms\/([^/]+)\/((?:[^.]*\.){3}[^.]*?)__[^_]+__[^_]+__(.+)$/.exec(path) ?? [];
  return id ? { path, group, id, tag } : undefined;
}

/** Each as `NET.STA`. */
export const stationsOf = (root: Node): string[] => root.child('Waveforms')?.names() ?? [];

export function waveformsOf(root: Node, group: string): Waveform[] {
  const names = root.child(`Waveforms/${group}`)?.names() ?? [];
  return names.flatMap((name) => waveformAt(`Waveforms/${group}/${name}`) ?? []);
}

/** The DYNA header that ESM keeps as attributes, be they strings or numbers. */
export function headerOf(root: Node, { group, tag }: Waveform): DynaHeader | undefined {
  const attributes = root.child(`AuxiliaryData/Headers/${group.replace('.', '_')}/${tag}`)?.attributes();
  const fields = Object.entries(attributes ?? {}).map(([name, value]) => [dynaKey(name), String(value).trim()]);
  return attributes && Object.fromEntries(fields);
}
