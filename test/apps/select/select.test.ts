import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { select } from '../../../src/index.js';
import { groundline } from '../../support/engine.js';
import { data, folder, readCsv } from '../../support/files.js';
import { needing } from '../../support/needs.js';

const ec8 = (ag_g: number) => join(folder({ 't.yaml': `{ code: EC8, type: 1, ground: B, ag_g: ${ag_g} }` }), 't.yaml');
const average = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const rms = (ratios: number[]) => Math.sqrt(average(ratios.map((ratio) => (ratio - 1) ** 2)));

/** Works a set out again from set.csv and the pool alone. */
function recheck(pool: string, out: string, ag_g: number) {
  const rows = readCsv(pool, ';');
  const prefixes = 'U_pga' in rows[0] ? ['U', 'V'] : ['rotD50'];
  const tags = Object.keys(rows[0]).flatMap((name) => name.match(`^${prefixes[0]}_(T\\d+_\\d+)$`)?.[1] ?? []);
  const periodOf = (tag: string) => Number(tag.slice(1).replace('_', '.'));
  const ordinates = tags.filter((tag) => periodOf(tag) >= 0.15 && periodOf(tag) <= 2);
  const records = readCsv(join(out, 'set.csv')).map(({ event_id, network, station, scale }) => {
    const row = rows.find((r) => r.event_id === event_id && r.network_code === network && r.station_code === station);
    const over = (tag: string, target_g: number) =>
      (+scale * average(prefixes.map((prefix) => Math.abs(+row[`${prefix}_${tag}`])))) / 980.665 / target_g;
    const shape = ordinates.map((tag) => over(tag, 3 * ag_g * Math.min(1, 0.5 / periodOf(tag))));
    return { shape, pga: over('pga', 1.2 * ag_g), scale: +scale };
  });
  const mean = ordinates.map((_, p) => average(records.map(({ shape }) => shape[p])));
  return { records, mean, pga: average(records.map(({ pga }) => pga)) };
}

needing('data')('select, against the plain search of greedy-results.txt', () => {
  // The least pair misfit of a passing row, and the least misfit of a mean.
  describe.each([
    ['pool.csv', 0.25, 5, 0.379, 0.0239],
    ['pool.csv', 0.1, 1, 0.721, 0.0527],
    ['pool-nz.csv', 0.25, 5, 0.217, 0.0014],
    ['pool-nz.csv', 0.1, 1, 0.266, 0.0114],
  ])('%s at %d g, scaled by up to %d', (name, ag_g, maxScale, pairMisfit, meanMisfit) => {
    it.each(['records', 'mean'])('complies when it weighs the %s', async (weigh) => {
      const [pool, out] = [data('engineering', name), folder()];
      await select(pool, { target: ec8(ag_g), out, maxScale, weigh, include: ['buildings', 'late'] });
      const { records, mean, pga } = recheck(pool, out, ag_g);
      expect(records).toHaveLength(7);
      expect(records.filter(({ scale }) => scale > maxScale || scale < 1 / maxScale)).toEqual([]);
      expect(mean.filter((ratio) => ratio < 0.9 || ratio > 1.3)).toEqual([]);
      expect(pga).toBeGreaterThanOrEqual(1);
      if (weigh === 'mean') expect(rms(mean)).toBeLessThan(1.1 * meanMisfit);
      else expect(average(records.map(({ shape }) => rms(shape)))).toBeLessThan(pairMisfit);
    });
  });
});

describe('select, on a synthetic pool', () => {
  const COLUMNS =
    'event_id network_code station_code Mw vs30_m_sec proximity_code late_triggered_flag_01 grade U_hp pulse_class U_pd';
  /** Against a flat target of 100 cm/s², row n is off by n% in turn above and below, so the first rows are the best. */
  const row = (n: number, cells = {}) => {
    const spectrum = [1, -1, 1].map((sign) => 100 + sign * n);
    const own = {
      event_id: `E${Math.ceil(n / 3)}`,
      network_code: 'XX',
      station_code: `S${n}`,
      Mw: 5 + n / 10,
      ...cells,
    };
    const values = COLUMNS.split(' ').map((name) => own[name] ?? (name === 'vs30_m_sec' ? 100 * n : ''));
    return [...values, ...spectrum, ...spectrum, ...spectrum.map((value) => value / 2)].join(';');
  };
  const header = [
    ...COLUMNS.split(' '),
    ...['U', 'V', 'W'].flatMap((a) => [`${a}_T0_100`, `${a}_T1_000`, `${a}_T3_000`]),
  ];
  const lines = (cells = {}) => [header.join(';'), ...Array.from({ length: 12 }, (_, i) => row(i + 1, cells[i + 1]))];
  const files = (pool: string[]) =>
    folder({ 'pool.csv': pool.join('\n'), 't.csv': 'period_s,sa_cm_s2,sa_vertical_cm_s2\n0.05,100,50\n4,100,50\n' });
  const run = (pool: string[], options = {}) => {
    const at = files(pool);
    return select(join(at, 'pool.csv'), { target: join(at, 't.csv'), count: 3, ...options });
  };
  const stations = async (pool: string[], options = {}) =>
    (await run(pool, options)).set.records.map(({ station }) => +station.slice(1)).sort((a, b) => a - b);

  it.each([
    [{}, {}, [1, 2, 3]],
    [{}, { component: 'single' }, [1, 2, 3]],
    [{}, { component: 'all' }, [1, 2, 3]],
    [{}, { perEvent: 1 }, [1, 4, 7]],
    [{}, { where: ['mw>5.25', 'vs30_m_s!=400'] }, [3, 5, 6]],
    [{}, { pin: ['XX.S9...E3'], ban: ['XX.S1...E1'] }, [2, 3, 9]],
    [{ 8: { pulse_class: 'pulse' }, 11: { U_pd: -20 } }, { pulseShare: 0.3, flingShare: 0.3 }, [1, 8, 11]],
    [
      { 1: { grade: 'bad' }, 2: { proximity_code: 'Inside structure' }, 3: { late_triggered_flag_01: 1 } },
      {},
      [4, 5, 6],
    ],
    [{ 1: { grade: 'bad' }, 2: { U_hp: 0.41 }, 3: { U_hp: 0.4 } }, { include: ['bad'] }, [1, 3, 4]],
    [{ 2: { station_code: 'S1' } }, {}, [1, 3, 4]],
  ])('with the cells %j and the options %j takes %j', async (cells, options, expected) => {
    expect(await stations(lines(cells), options)).toEqual(expected);
  });

  it("gives one set whatever the rows' order, the spelling and the way it was saved", async () => {
    const [head, ...rows] = lines();
    const recent = head.toLowerCase().replace('event_id', 'esm_event_id').replace('vs30_m_sec', 'vs30_m_s');
    const saved = ['Export of today', '', recent, '', ...rows.reverse().map((one) => one.replaceAll('.', ','))];
    const clean = await run(lines());
    expect(await run(saved.map((line) => `${line}\r`))).toEqual(clean);
    expect(clean.alternatives.map(({ complies }) => complies)).toEqual([true, true]);
  });

  it('names the line of a bad cell, far into a long file', async () => {
    const many = Array.from({ length: 3000 }, () => row(5, { grade: ' '.repeat(1000) }));
    await expect(run([...lines(), ...many, row(6, { U_hp: 'low' })])).rejects.toThrow(/pool\.csv:3014: U_hp is "low"/);
  });

  it('exits 1 with the rule that fails and by how much, and writes nothing', () => {
    const at = files(lines().map((line, i) => (i ? line.replace(/;(9\d|8\d);/g, ';40;') : line)));
    const { status, stderr } = groundline('select pool.csv --target t.csv --max-scale 1 --out set'.split(' '), at);
    expect(status).toBe(1);
    expect(stderr).toMatch(/at least 90% .*: found 40% at 1 s; FAILS, by 50.00% of the target/);
    expect(existsSync(join(at, 'set'))).toBe(false);
  });

  it("keeps a pool's text as text, replaces its own results, and spares a user's", async () => {
    const [pool, out] = [lines({ 1: { station_code: '=<script>' } }), folder()];
    await run(pool, { out });
    await run(pool, { out, alternatives: 0 });
    expect(existsSync(join(out, 'alternatives.csv'))).toBe(false);
    expect(readFileSync(join(out, 'set.html'), 'utf8')).not.toContain('<script>');
    expect(readCsv(join(out, 'set.csv'))[0].station).toBe("'=<script>");
    await expect(run(pool, { out: folder({ 'set.csv': 'mine' }) })).rejects.toThrow(/no selection wrote/);
  });
});
