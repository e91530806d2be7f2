import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FolderStore } from '../../../src/batch/store.js';
import type { EventFinding, Outcome, Services, Writer } from '../../../src/core/api.js';
import { flatfile } from '../../../src/plugins/output/flatfile.js';
import { runOn } from '../../support/engine.js';
import { folder, readCsv } from '../../support/files.js';
import { CREDIT, PUBLISHER, published } from '../../support/published.js';
import { component, recording } from '../../support/synthetic.js';

async function tablesOf(outcomes: Outcome[], findings: Partial<EventFinding>[] = []) {
  const out = folder();
  const writer = flatfile.create(
    {} as Services,
    { per_branch: true },
    () => ({ sets: () => false }) as never,
  ) as Writer<unknown>;
  const summaries = JSON.parse(JSON.stringify(outcomes.map((one) => writer.summarize!(one))));
  const found = findings.map((one) => ({ record: '', measures: {}, labels: {}, warnings: [], ...one }));
  await writer.finish!(
    { ...outcomes[0].trail, summaries: () => summaries, findings: () => found },
    new FolderStore(out),
  );
  return (name = 'flatfile.csv') => readCsv(join(out, name), ';');
}
const gradesIn = (row: Record<string, string>) =>
  ['', 'U_', 'V_', 'W_', 'rotd_'].map((prefix) => row[`${prefix}grade`]);
const rejecting = (...channels: string[]) =>
  runOn(
    recording(),
    [{ use: 'cut' }],
    [],
    channels.map((channel) => ({ record: recording().id, channel, decision: 'reject' })),
  );

test('a row and its RotD take the worst of their parts, and the row tells its housing and terms', async () => {
  const outcome = await published(recording());
  const [row] = (await tablesOf([outcome]))();
  expect(gradesIn(row)).toEqual(['doubtful', 'doubtful', 'good', 'good', 'doubtful']);
  expect(row).toMatchObject({
    ...{ doubts: 'odd-header stale', V_doubts: '', rotd_doubts: 'odd-header stale' },
    ...{ housing: 'building', housing_code: 'BUI', proximity_code: '3', floor: '-2', sensor_depth_m: '6' },
    ...{ publisher: PUBLISHER.institution, licence: CREDIT.licence, pipeline_hash: outcome.trail.pipeline_hash },
  });
});

test('what left the chain is bad', async () => {
  const rows = (
    await tablesOf([await rejecting('HNZ'), await rejecting('HNE'), await rejecting('HNE', 'HNN', 'HNZ')])
  )();
  expect(rows.map(gradesIn)).toEqual([
    ['bad', 'good', 'good', 'bad', 'good'],
    ['bad', 'bad', 'good', 'good', 'bad'],
    ['bad', 'bad', 'bad', 'bad', 'bad'],
  ]);
});

test('event stages lower the grades of what they name, and add their columns', async () => {
  const findings: Partial<EventFinding>[] = [
    {
      channel: 'HNZ',
      grade: 'bad',
      doubts: ['gain'],
      warnings: ['too weak'],
      measures: { ratio: { value: 0.1, unit: '' } },
    },
    { labels: { preferred: 'yes' } },
    { branch: 'other', grade: 'bad', doubts: ['elsewhere'] },
  ];
  const outcome = await runOn(recording(), [{ use: 'cut' }]);
  const [row] = (await tablesOf([outcome], findings))();
  expect(gradesIn(row)).toEqual(['bad', 'good', 'good', 'bad', 'good']);
  expect(row).toMatchObject({ doubts: 'gain', W_ratio: '0.1', preferred: 'yes', warnings: 'HNZ: too weak' });
  const [doubted] = (await tablesOf([outcome], [{ grade: 'doubtful', doubts: ['outlier'] }]))();
  expect(gradesIn(doubted)).toEqual(Array(5).fill('doubtful'));
});

test('each branch gets a table with one usable row a recording, and a rupture gets its id', async () => {
  const plane = {
    latitude_deg: 0,
    longitude_deg: 0,
    top_km: 1,
    length_km: 20,
    width_km: 9,
    strike_deg: 140,
    dip_deg: 50,
  };
  const steps = [{ branches: { a: [{ use: 'cut' }], b: [{ use: 'cut' }] } }];
  const sound = await runOn(recording(undefined, { event: { id: 'TEST', rupture: [plane] } }), steps);
  const broken = await runOn(recording([component('HNE', [0, NaN, 1])]), steps);
  const table = await tablesOf([sound, broken]);
  expect(table().map((row) => row.event_source_id)).toEqual(['TEST', 'TEST', '', '']);
  expect(table('flatfile.b.csv')).toMatchObject([{ branch: 'b', status: 'ok' }]);
});
