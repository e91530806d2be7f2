import { periodTag, type Cell } from '../../../toolkit/index.js';
import { FLING, MOTION, OFFSET, PLACE, PULSE, SOURCE, type Cells, type Digest } from './digest.js';
import { csv } from './tables.js';

const HEAD = ['record', 'branch', 'channel', 'status', 'reason', 'event_id', 'magnitude', 'mechanism'];
const SITE = ['network', 'station', 'location', 'latitude', 'longitude', 'vs30_m_s', 'ec8_class'];
const NAMED = [...HEAD, ...SITE, ...PLACE, ...SOURCE, ...MOTION, ...FLING, ...OFFSET];

/** One row for each component and branch. */
export function flingFlatfile(
  digests: Iterable<Digest>,
  periods_s: readonly number[],
  graded: readonly string[],
): Iterable<string> {
  function* lines(): Iterable<Cell[]> {
    for (const { about, branches } of digests) {
      for (const branch of branches) {
        // A pulse belongs to the record, whichever branch it was looked for in.
        const classed = [branch, ...branches].find(({ cells }) => cells.pulse_class);
        const shared: Cells = { ...about, branch: branch.name, ...branch.cells };
        for (const { cells, sd_cm } of branch.rows)
          yield [
            ...NAMED.map((name) => cells[name] ?? shared[name]),
            ...PULSE.map((name) => classed?.cells[name]),
            ...periods_s.map((period_s) => sd_cm[period_s]),
            cells.warnings,
            ...graded.map((name) => cells[name]),
          ];
      }
    }
  }
  return csv(
    [...NAMED, ...PULSE, ...periods_s.map((period_s) => `sd_t${periodTag(period_s)}_cm`), 'warnings', ...graded],
    lines(),
  );
}
