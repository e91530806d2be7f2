import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { stepsOf } from '../../src/core/pipeline/definition.js';
import { verify } from '../../src/index.js';
import { readOverrides } from '../../src/ingest/overrides/read.js';
import { readOutcome } from '../../src/plugins/formats/asdf/outcome.js';
import { readLock } from '../../src/proof/lock.js';
import { sha256 } from '../../src/toolkit/index.js';
import { groundline, inspectFiles, pipelineOf } from '../support/engine.js';
import { folder, readCsv, ROOT } from '../support/files.js';
import { commandOf, FIRST_RELEASE, firstRelease, RUNS } from '../support/fixtures.js';

// What a user stored with format version 1. These synthetic files are never regenerated.
const V1 = join(ROOT, 'test/fixtures/v1');
const RECORD = 'XX.SYN..HN.FIXTURE';
const CHOICE = { record: RECORD, channel: 'HNE', set: { ebasco: { t1_s: 4 } }, reason: 'Before the onset' };

function copy() {
  const home = folder();
  cpSync(V1, home, { recursive: true });
  return home;
}

describe('format version 1', () => {
  test('a volume opens whole', async () => {
    const { input, branches, trail } = await readOutcome(join(V1, `run/records/${RECORD}.h5`));
    const [east] = branches[0].recording.components;
    expect([input.id, input.components[0].acc.length, east.dis.length, east.spectra.sa.values.length]).toEqual([
      RECORD,
      400,
      400,
      3,
    ]);
    expect(east.measures.pd_cm.value).toBeCloseTo(Number(readCsv(join(V1, 'run/components.csv'))[0].pd_cm), 7);
    expect(trail.steps.map(({ id }) => id)).toEqual(['ebasco', 'measures', 'spectra']);
    expect(trail.overrides).toEqual([CHOICE]);
  });

  test('every record reads back, and verifies', async () => {
    const records = readdirSync(join(V1, 'run/records')).filter((name) => !name.endsWith('.json'));
    for (const name of records) {
      const { traces, unreadable } = await inspectFiles([join(V1, 'run/records', name)]);
      expect([unreadable, traces.at(-1)], name).toMatchObject([
        [],
        { station: 'SYN', channel: 'HNE', samples: 400, dt_s: 0.05 },
      ]);
    }
    const { status, stdout } = groundline(['verify', 'run'], V1);
    expect([status, stdout.match(/^reproduced/gm).length]).toEqual([0, records.length + 1]);
  });

  test('a lock opens, and holds', () => {
    expect(readLock(join(V1, 'chain.lock.json')).pipeline.steps).toHaveLength(3);
    expect(groundline(['validate', 'chain.yaml', '--locked'], V1).status).toBe(0);
  });

  test.each(['overrides.yaml', 'overrides.csv'])('%s opens whole', async (name) => {
    expect(readOverrides(join(V1, name), await pipelineOf(join(V1, 'chain.yaml')))).toEqual([CHOICE]);
  });

  test('an output folder can be run into again', () => {
    const home = copy();
    const { status, stderr } = groundline(
      ['run', 'chain.yaml', 'synthetic.asc', '--out', 'run', '--overrides', 'overrides.yaml'],
      home,
    );
    expect(status, stderr).toBe(0);
    expect(readCsv(join(home, 'run/components.csv'))).toMatchObject([{ record: RECORD, status: 'ok', t1_s: '4' }]);
  });
});

describe('what 40073b6 stored', () => {
  const names = Object.keys(RUNS);
  let home;
  beforeAll(() => void (home = firstRelease(...names)));
  const stored = (name) => JSON.parse(readFileSync(join(home, `locks/${name}.lock.json`), 'utf8'));

  test('has not been regenerated, and covers its 47 stages and 11 pipelines', () => {
    expect(sha256(readFileSync(join(FIRST_RELEASE, 'runs.tar.gz')))).toBe(
      '2cfe2fc29422638382ccda0dcdbd710c79d3891cb1858f78e505ace7dcd24363',
    );
    const stages = names.flatMap((name) => stepsOf(stored(name).pipeline.steps).map(({ step }) => step.use));
    expect(new Set(stages.filter((name) => name !== 'site-gain')).size).toBe(47);
    expect(new Set(names.map((name) => RUNS[name].pipeline[0]).filter((name) => !name.includes('.'))).size).toBe(11);
  });

  test.each(names)('%s is reproduced, with its tables', (name) => {
    const verdicts = JSON.parse(
      groundline(['verify', '--json', `runs/${name}`, '--plugin', './plugin/index.mjs'], home).stdout,
    );
    expect(verdicts.filter(({ outcome }) => outcome !== 'reproduced')).toEqual([]);
    expect(verdicts.at(-1).detail).toContain('components.csv');
  });

  test.each(names)('%s runs under its lock, and gives the same numbers', (name) => {
    const out = `again/${name}`;
    const { status, stderr } = groundline([...commandOf(name, out), '--lockfile', `locks/${name}.lock.json`], home);
    expect(status, stderr).toBe(name.startsWith('messy') ? 1 : 0);
    const run = JSON.parse(readFileSync(join(home, out, 'run.json'), 'utf8'));
    expect(run.pipeline_hash).toBe(stored(name).pipeline_hash);
    const rows = readCsv(join(home, 'runs', name, 'components.csv'));
    const worded = { warnings: expect.any(String), reason: expect.any(String) };
    expect(readCsv(join(home, out, 'components.csv'))).toMatchObject(rows.map((row) => ({ ...row, ...worded })));
  });

  test.each(['near-source', 'shakemap', 'institute', 'messy'])(
    'the folder of %s goes on, and then verifies',
    (name) => {
      const own = firstRelease(name);
      const hashOf = () => JSON.parse(readFileSync(join(own, 'runs', name, 'run.json'), 'utf8')).pipeline_hash;
      const hash = hashOf();
      const { status, stderr } = groundline(commandOf(name), own);
      expect([status, hashOf()], stderr).toEqual([name === 'messy' ? 1 : 0, hash]);
      expect(groundline(['verify', `runs/${name}`, '--plugin', './plugin/index.mjs'], own).status).toBe(0);
    },
  );

  test('a folder whose run was killed goes on', () => {
    const own = firstRelease('itaca');
    rmSync(join(own, 'runs/itaca/run.json'));
    expect(groundline(commandOf('itaca'), own).status).toBe(0);
    expect(JSON.parse(readFileSync(join(own, 'runs/itaca/run.json'), 'utf8')).pipeline_hash).toBe(
      stored('itaca').pipeline_hash,
    );
  });

  test('a copy without its hidden part verifies', async () => {
    const out = join(firstRelease('shakemap'), 'runs/shakemap');
    rmSync(join(out, '.groundline'), { recursive: true });
    expect((await verify(out)).verdicts.filter(({ outcome }) => outcome !== 'reproduced')).toEqual([]);
  });
});
