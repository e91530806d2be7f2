import { describeProcessing } from '../shared/dyna.js';
import { withHdf5 } from './hdf5.js';
import { Lineages, type Lineage } from './lineage.js';
import { headerOf, stationsOf, waveformsOf } from './waveforms.js';

/** What a volume's headers and SEIS-PROV say of how each waveform was made. None of it is proven. */
export function describeForeign(path: string): Promise<string[]> {
  return withHdf5(path, (root) => {
    const lineages = new Lineages();
    // Waveforms with one story are listed together.
    const stories = new Map<string, string[]>();
    for (const waveform of stationsOf(root).flatMap((group) => waveformsOf(root, group))) {
      const link = root.at(waveform.path).attributes().provenance_id?.toString();
      const lines = [
        ...describeProcessing(headerOf(root, waveform) ?? {}),
        ...linesOf(lineages.find(root, waveform, link)),
      ];
      const story = (lines.length > 0 ? lines : ['nothing is stated']).map((line) => `  ${printable(line)}`).join('\n');
      stories.set(story, [...(stories.get(story) ?? []), printable(`${waveform.id} (${waveform.tag})`)]);
    }
    return [...stories].flatMap(([story, waveforms]) => [...waveforms, ...story.split('\n')]);
  });
}

/** A file's text must not steer a terminal. */
const printable = (text: string) => text.replace(/[\x00-\x1f\x7f-\x9f]+/g, ' ');

function linesOf(lineage: Lineage | undefined): string[] {
  if (!lineage) return [];
  return [
    ...lineage.software.map(({ label, fields }) => `software: ${label} ${fields.software_version ?? ''}`.trim()),
    ...lineage.activities.map(({ label, fields }, i) => {
      const details = Object.entries(fields).map(([name, value]) => `${name} ${value}`);
      return `${i + 1}. ${label}${details.length > 0 ? `: ${details.join(', ')}` : ''}`;
    }),
  ];
}
