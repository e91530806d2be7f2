import type { Outcome, Publisher, Recording, Station } from '../../src/core/api.js';
import { attach } from '../../src/core/api.js';
import { runChain } from '../../src/core/chain/chain.js';
import { Wiring } from '../../src/core/plugins/container.js';
import { WRITERS } from '../../src/plugins/formats/writers.js';
import { pipelineOf } from './engine.js';
import { written } from './volumes.js';

/** Synthetic, with characters that a format could take for its own. */
export const PUBLISHER = {
  institution: 'Université d\'Essai, "A & B" {R}; <Lab>',
  contact: 'data@example.org',
  licence: 'CC BY 4.0',
  citation:
    'Test archive of acceleration time series in units of g, scale factor: 0.01 (2026), as described at some length.',
  archive: 'Test Archive',
  doi: '10.0000/test',
  date: '2026-03-01',
};
export const CREDIT = { centre: 'Test Centre', citation: 'Test Network (2001)', licence: 'CC BY-NC 4.0' };

/** The outcome of a recording from a basement, whose first component came with two doubts. */
export async function published(
  given: Recording,
  publisher: Publisher = PUBLISHER,
  source: Pick<Station, 'credit'> = { credit: CREDIT },
  steps: object[] = [{ use: 'cut' }],
): Promise<Outcome> {
  const site = { housing: 'building', floor: -2, depth_m: 6, latitude_deg: 42, longitude_deg: 13 } as const;
  const [first, ...others] = given.components;
  const components = [attach(first, { warn: { stale: 'one doubt', 'odd-header': 'another' } }), ...others];
  const recording = { ...given, components, station: { ...given.station, ...site, ...source } };
  return runChain({ recording, dropped: [], files: [], earlier: [], publisher }, new Wiring(await pipelineOf(steps)));
}

export function exportOf(writer: string, outcome: Outcome, options = {}): Promise<string[]> {
  const plugin = WRITERS.find(({ name }) => name === writer)!;
  const { properties = {} } = (plugin.options ?? {}) as { properties?: Record<string, { default?: unknown }> };
  const defaults = Object.fromEntries(Object.entries(properties).map(([name, option]) => [name, option.default]));
  return written(plugin, outcome, { ...defaults, ...options });
}
