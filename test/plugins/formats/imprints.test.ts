import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseTime, type Component, type Outcome, type Recording } from '../../../src/core/api.js';
import { diskFile } from '../../../src/ingest/file.js';
import { readImprint } from '../../../src/plugins/formats/imprints.js';
import { readInputs } from '../../support/engine.js';
import { CREDIT, exportOf, PUBLISHER, published } from '../../support/published.js';
import { component, recording, shaking } from '../../support/synthetic.js';
import { outcomeOf } from '../../support/volumes.js';

const TEXTS = ['esm', 'at2', 'xy', 'csv', 'mseed', 'gse2', 'cosmos'];
const east = (more: Partial<Component> = {}, whole: Partial<Recording> = {}) =>
  recording([component('HNE', shaking(1, 1500), more)], whole);
const accOf = async (writer: string, outcome: Outcome, options = {}) =>
  (await exportOf(writer, outcome, options)).findLast((path) => /\.ACC\.A/.test(path) && !path.endsWith('V3c'))!;
async function headerOf(outcome: Outcome) {
  const lines = readFileSync(await accOf('esm', outcome), 'utf8').split('\n');
  return Object.fromEntries(lines.slice(0, 64).map((line) => /^(.*?): (.*)/.exec(line)!.slice(1)));
}

describe('what a lone file tells of itself', () => {
  test.each(TEXTS)('%s holds the chain, the grade, the housing, the publisher and the source', async (writer) => {
    const outcome = await published(east());
    expect(readImprint(diskFile(await accOf(writer, outcome)))).toEqual({
      ...{ hash: outcome.trail.pipeline_hash, pipeline: outcome.trail.pipeline.name, branch: 'main' },
      ...{ grade: 'doubtful', doubts: 'odd-header stale', housing: 'building', floor: '-2' },
      ...{ publisher: PUBLISHER.institution, contact: PUBLISHER.contact, citation: PUBLISHER.citation },
      ...{ archive: PUBLISHER.archive, doi: PUBLISHER.doi },
      ...{ licence: CREDIT.licence, source: CREDIT.centre, source_citation: CREDIT.citation },
    });
  });

  test('SAC holds what its labels have room for', async () => {
    const outcome = await published(east());
    expect(readImprint(diskFile(await accOf('sac', outcome)))).toEqual({
      ...{ hash: outcome.trail.pipeline_hash.slice(0, 32), pipeline: outcome.trail.pipeline.name },
      ...{ publisher: 'Universite d\'Essai, "A & B" {R}~', grade: 'doubtful', housing: 'building' },
    });
  });

  test.each(['at2', 'xy', 'csv', 'mseed', 'gse2'])('%s reads back with its site and credit', async (writer) => {
    const [{ recording: again }] = await readInputs(
      [await accOf(writer, await published(east()))],
      ['read.select=processed'],
    );
    expect(again.station).toMatchObject({
      housing: 'building',
      floor: -2,
      depth_m: 6,
      latitude_deg: 42,
      credit: CREDIT,
    });
    expect(again.components[0].acc).toHaveLength(1500);
  });

  test.each(TEXTS)('%s leaves out a text that has no room, and keeps the rest', async (writer) => {
    const outcome = await published(east(), { ...PUBLISHER, contact: 'é'.repeat(9000) });
    const { contact, licence, doi } = readImprint(diskFile(await accOf(writer, outcome)))!;
    expect([contact, licence, doi]).toEqual([undefined, CREDIT.licence, PUBLISHER.doi]);
  });

  test("another program's file has no imprint", () => {
    expect(readImprint(diskFile('test/fixtures/v1/synthetic.asc'))).toBeUndefined();
  });
});

describe('an ESM header', () => {
  test("takes the publisher's terms and date where the input has none", async () => {
    expect(await headerOf(await published(east(), PUBLISHER, {}))).toMatchObject({
      DATA_LICENSE: 'CC BY 4.0',
      DATA_CITATION: `${PUBLISHER.citation} doi: ${PUBLISHER.doi}`,
      DATABASE_VERSION: PUBLISHER.archive,
      DATA_CREATOR: expect.stringContaining(`${PUBLISHER.institution} (${PUBLISHER.contact})`),
      DATA_TIMESTAMP_YYYYMMDD_HHMMSS: '20260301_000000.000',
      USER3: 'grade=doubtful doubts=odd-header,stale',
    });
  });

  test("never overwrites the input's licence and credit", async () => {
    const header = { DATA_LICENSE: 'Theirs', DATA_CITATION: 'Their paper', ORIGINAL_DATA_MEDIATOR: 'Their centre' };
    expect(await headerOf(await published(east({ header: { ...header, DATA_CREATOR: 'Their group' } })))).toMatchObject(
      {
        ...header,
        ORIGINAL_DATA_CREATOR: 'Their group',
        ORIGINAL_DATA_CREATOR_CITATION: CREDIT.citation,
      },
    );
  });

  test('has what gmprocess and OpenQuake need, and the distance of HI.ARS1 as ESM gives it', async () => {
    const station = { ...recording().station, latitude_deg: 37.6349, longitude_deg: 22.7293 };
    const event = { latitude_deg: 38.1, longitude_deg: 23.54, time_ns: parseTime('2019-07-28T16:09:08.75') };
    const own = { start_ns: parseTime('2019-07-28T16:09:19.870')! + 128n, instrument: { description: 'FBA-23' } };
    const header = await headerOf(await outcomeOf(east(own, { station, event })));
    expect(header).toMatchObject({
      EVENT_TIME_HHMMSS: '160908',
      DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: '20190728_160919.870000',
      DATA_TIMESTAMP_YYYYMMDD_HHMMSS: '20190728_160919.870',
      INSTRUMENT: 'sensor = FBA-23 | digitizer = Unknown',
      STATION_ELEVATION_M: 'NaN',
    });
    // ESM measures on the ellipsoid.
    expect(Number(header.EPICENTRAL_DISTANCE_KM)).toBeCloseTo(88.1, 0);
    expect(Number(header.EARTHQUAKE_BACKAZIMUTH_DEGREE)).toBeCloseTo(53.9, 0);
  });
});
