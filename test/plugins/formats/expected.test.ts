import { expect, it } from 'vitest';
import { inspectFiles } from '../../support/engine.js';
import { data, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';

/** Damaged files and files that hold no time series, with what must be said of each. */
const REFUSED: [RegExp, RegExp][] = [
  [/wrong_chksum$/, /checksum/i],
  [/seism-(shorter|longer)\.sac$/, /samples/],
  [/non_ascii\.sac$/, /no samples/],
  [/sacio_test_spec_/, /spectr/],
];
/** Files that do not state their true unit. */
const NEEDS_UNITS = /CJ\.T001230|eqsig/;
/** The table counts four pairs beyond the header's count, which are a stale row and no motion. */
const STALE_ROW = /0444a\.smc$/;

needing('data')('every row of expected.csv', () => {
  const rows = readCsv(data('formats/expected.csv'));
  const files = [...new Set(rows.map(({ file }) => file))];

  it.each(files)('%s', async (file) => {
    const expected = rows.filter((row) => row.file === file);
    const path = data('formats', file);
    // Counts need the StationXML that lies beside them.
    const metadata = /^(mseed2\/accel\/([^/]+))\//.exec(file)?.slice(1);
    const { traces, unreadable, skipped } = await inspectFiles(
      [path, ...(metadata ? [data('formats', metadata[0], `${metadata[1]}.xml`)] : [])],
      NEEDS_UNITS.test(file) ? [`read.units=${expected[0].units}`] : [],
    );
    const refusal = REFUSED.find(([name]) => name.test(file))?.[1];
    if (refusal) {
      expect(traces).toEqual([]);
      expect([...unreadable, ...skipped].map(({ reason }) => reason).join()).toMatch(refusal);
      return;
    }
    expect(unreadable).toEqual([]);

    const hasAcceleration = traces.some(({ quantity }) => quantity === 'acceleration');
    const unmatched = traces.filter(({ quantity }) => quantity === 'acceleration' || !hasAcceleration);
    for (const row of expected) {
      const peak = Number(row.peak_abs_cm_s2);
      const at = unmatched.findIndex(
        ({ samples, dt_s, peak_cm_s2, pga_cm_s2 }) =>
          samples === Number(row.npts) - (STALE_ROW.test(file) ? 4 : 0) &&
          // The table prints ten digits.
          (dt_s === null ? '' : Number(dt_s.toPrecision(10))) === (row.dt && Number(row.dt)) &&
          (!peak || Math.abs(Number(row.units === 'counts' ? pga_cm_s2 : peak_cm_s2) / peak - 1) <= 1e-3),
      );
      const found = unmatched.map((t) => [t.channel, t.samples, t.dt_s, t.peak_cm_s2, t.pga_cm_s2].join(' '));
      expect(at, `${row.channel} ${row.npts} ${row.dt} ${peak} among ${found.join('; ')}`).toBeGreaterThanOrEqual(0);
      unmatched.splice(at, 1);
    }
    expect(unmatched).toEqual([]);
  });
});
