import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readOverrides } from '../../src/ingest/overrides/read.js';
import { readOutcome } from '../../src/plugins/formats/asdf/outcome.js';
import { readLock } from '../../src/proof/lock.js';
import { groundline, inspectFiles, pipelineOf } from '../support/engine.js';
import { folder, readCsv, ROOT } from '../support/files.js';

// What a user stored with format version 1. These synthetic files are never regenerated.
const V1 = join(ROOT, 'test/fixtures/v1');
const RECORD = 'XX.SYN..HN.FIXTURE';
const CHOICE = { record: RECORD, channel: 'HNE', set: { ebasco: { t1_s: 4 } }, reason: 'Before the onset' };
const CHANGED = /version \S+ of the \w+ [\w-]+, and this groundline has version/;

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

  test('every record reads back, and verifies or names the plugin that has changed since', async () => {
    const records = readdirSync(join(V1, 'run/records')).filter((name) => !name.endsWith('.json'));
    for (const name of records) {
      const { traces, unreadable } = await inspectFiles([join(V1, 'run/records', name)]);
      expect([unreadable, traces.at(-1)], name).toMatchObject([
        [],
        { station: 'SYN', channel: 'HNE', samples: 400, dt_s: 0.05 },
      ]);
    }
    const lines = groundline(['verify', 'run'], V1).stdout.trim().split('\n');
    expect(lines.length).toBeGreaterThanOrEqual(records.length);
    expect(lines.filter((line) => !line.startsWith('reproduced') && !CHANGED.test(line))).toEqual([]);
  });

  test('a lock opens, and holds or names the version that has changed since', () => {
    expect(readLock(join(V1, 'chain.lock.json')).pipeline.steps).toHaveLength(3);
    const { stderr } = groundline(['validate', 'chain.yaml', '--locked'], V1);
    expect(
      stderr
        .split('\n')
        .slice(1, -1)
        .filter((line) => !line.includes(': version: ')),
    ).toEqual([]);
    expect(stderr).toMatch(/^$|has drifted/);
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
    // A changed plugin makes it another pipeline, whose results stay until they are forced out.
    expect(status === 0 || stderr.includes('holds results of a different pipeline'), stderr).toBe(true);
    expect(readCsv(join(home, 'run/components.csv'))).toMatchObject([{ record: RECORD, status: 'ok', t1_s: '4' }]);
  });
});
