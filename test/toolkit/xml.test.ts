import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseTime } from '../../src/core/api.js';
import { parseQuakeMl } from '../../src/plugins/formats/shared/quakeml.js';
import { parseStationXml } from '../../src/plugins/formats/shared/stationxml.js';
import { inspectFiles, readInputs } from '../support/engine.js';
import { data, folder } from '../support/files.js';
import { needing } from '../support/needs.js';
import { mseedRecord, stationXml } from '../support/seed.js';

const xml = stationXml({ value: 1000 });
const withDtd = (entities: string) =>
  xml.replace('\n', `\n<!DOCTYPE FDSNStationXML [${entities}]>`).replace('1000', '&b;');

describe('XML', () => {
  test.each([
    ['an external entity', withDtd('<!ENTITY b SYSTEM "beside.txt">'), /DOCTYPE.*entities/],
    ['an expanding entity', withDtd('<!ENTITY a "11"><!ENTITY b "&a;&a;&a;">'), /DOCTYPE.*entities/],
    ['a cut end', xml.slice(0, -30), /XML is truncated at line \d+/],
    ['endless nesting', `<FDSNStationXML>${'<a>'.repeat(1e5)}`, /limit of 100 deep/],
    ['a decimal comma', xml.replace('1000', '1,000'), /Value is "1,000"/],
    ['a date that cannot be read', stationXml({ value: 1, dates: 'endDate="01/02/2019"' }), /not a date/],
  ])('with %s is refused', async (_, file, message) => {
    expect((await inspectFiles([folder({ file })])).unreadable[0].reason).toMatch(message);
  });

  test('reads the same in UTF-16, after a blank line', async () => {
    const files = { 'a.xml': Buffer.from(`\ufeff\r\n${xml}`, 'utf16le'), 'a.mseed': mseedRecord([10, -50]) };
    expect((await inspectFiles([folder(files)])).traces[0].peak_cm_s2).toBeCloseTo(5, 9);
  });
});

describe('StationXML', () => {
  const stage = (a0: number, zero: number, gain: number) =>
    `<Stage><PolesZeros><PzTransferFunctionType>LAPLACE (HERTZ)</PzTransferFunctionType><NormalizationFactor>${a0}</NormalizationFactor>
    <Zero><Real>${zero}</Real><Imaginary>0</Imaginary></Zero></PolesZeros><StageGain><Value>${gain}</Value><Frequency>1</Frequency></StageGain></Stage>`;
  const responseOf = (stages: string) => parseStationXml(stationXml({ value: 1000, stages }))[0].response!;

  test('turns roots in Hz to rad/s', () => {
    expect(responseOf(stage(1, -100, 1000)).zeros_rad_s).toEqual([[-200 * Math.PI, 0]]);
  });

  test('doubts stages that differ from the sensitivity in size or in sign', () => {
    expect(responseOf(stage(-1, 100, 1000)).doubt).toBeUndefined();
    expect(responseOf(stage(-1, -100, 1000)).doubt).toMatch(/multiply to -1000/);
    expect(responseOf(stage(1, -100, 2000)).doubt).toMatch(/multiply to 2000/);
  });
});

needing('data')('QuakeML samples', () => {
  const eventsIn = (name: string) => parseQuakeMl(readFileSync(data('formats/quakeml', name), 'utf8'));

  test('give short ids', () => {
    const ids = ['iris_events', 'neries_events', 'usgs_event', 'qml-example-1.2-RC3'].map(
      (name) => eventsIn(`${name}.xml`)[0].id,
    );
    expect(ids).toEqual(['3279407', '20120404_0000041', 'ci37285320', '2806038g']);
    const esm =
      '<quakeml><eventParameters><event publicID="smi:x/query?event_id=IT-2009-0009"/></eventParameters></quakeml>';
    expect(parseQuakeMl(esm)[0].id).toBe('IT-2009-0009');
  });

  test('give the preferred origin and magnitude, and depth in km', () => {
    expect(eventsIn('preferred.xml')).toMatchObject([{ time_ns: parseTime('2012-12-12T05:46:24.12'), magnitude: 2 }]);
    expect(eventsIn('quake.xml')).toMatchObject([{ depth_km: 607.4, magnitude: 8.3, mechanism: 'NF' }]);
  });

  test('name a recording through --event', async () => {
    const moved = readFileSync(data('formats/quakeml/usgs_event.xml'), 'utf8').replace(
      '2014-11-06T00:24:42',
      '2019-12-31T23:59:50',
    );
    const [{ recording }] = await readInputs([folder({ a: mseedRecord([1, 2]) })], [], folder({ moved }));
    expect([recording.id, recording.event?.magnitude]).toEqual(['XX.SYN..HN.ci37285320', 1.54]);
  });
});
