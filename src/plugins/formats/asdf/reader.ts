import { defineReader, type Contents, type InputFile, type Trace } from '../../../core/api.js';
import { heldTo } from '../shared/claims.js';
import { dynaClaims, DYNA_LABELS } from '../shared/dyna.js';
import { eventsOf, foreignTraces, type Found } from './foreign-traces.js';
import { isHdf5, type Node } from './hdf5.js';
import { Lineages } from './lineage.js';
import { manifestOf } from './manifest.js';
import { ownTraces } from './own-traces.js';
import { withVolume } from './source.js';
import { stationsOf, waveformsOf } from './waveforms.js';

export const asdfReader = defineReader({
  name: 'asdf',
  version: '2',
  summary: "ASDF volumes of any number of stations and events: ESM's, gmprocess's workspaces, and our own.",
  labels: DYNA_LABELS,
  extensions: ['.h5', '.asdf', '.hdf5'],
  richness: 4,
  create: () => ({
    detect: (file) => isHdf5(file.head),
    read: (file) => withVolume(file, (root) => contentsOf(file, root)),
  }),
});

function contentsOf(file: InputFile, root: Node): Contents {
  if (root.attributes().file_format !== 'ASDF' && !root.child('Waveforms'))
    return { skipped: 'an HDF5 file, but not ASDF' };
  const lazy = ({ path, fault, ...trace }: Found): Trace => ({
    ...trace,
    samples: () => (fault ? Promise.reject(fault) : withVolume(file, (again) => again.at(path).numbers())),
  });
  const manifest = manifestOf(root);
  if (manifest) return { traces: ownTraces(root, manifest).map(lazy) };

  const [stations, events, lineages] = [stationsOf(root), eventsOf(root), new Lineages()];
  const readStation = (from: Node, group: string): Contents => {
    const traces = foreignTraces(from, group, events, lineages)
      .map(lazy)
      .map((trace) => (trace.header ? heldTo(dynaClaims(trace.header), trace) : trace));
    // The engine matches by time what no waveform names.
    return { traces, events: traces.every(({ event }) => event) ? [] : events };
  };
  if (!stations.some((group) => waveformsOf(root, group).length > 0)) return { events };
  if (stations.length === 1) return readStation(root, stations[0]);
  return { parts: stations.map((group) => () => withVolume(file, (again) => readStation(again, group))) };
}
