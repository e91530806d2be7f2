import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseTime } from '../../src/core/model/time.js';
import { Wiring } from '../../src/core/plugins/container.js';
import { Library } from '../../src/ingest/library.js';
import { readPublisher } from '../../src/ingest/publisher.js';
import { StationList } from '../../src/ingest/stations/list.js';
import { pipelineOf } from '../support/engine.js';
import { folder } from '../support/files.js';

const fileOf = (text: string) => join(folder({ list: text }), 'list');

async function entryOf(
  text: string,
  { location = '', at = '2009-04-06T01:32', warn = (() => {}) as (text: string) => void } = {},
) {
  const list = await StationList.read(fileOf(text), new Library(new Wiring(await pipelineOf(undefined))), warn);
  return list.entryOf({ network: 'NA', code: 'AQV', location }, ['HN1', 'HN2', 'HNZ'], parseTime(at));
}

const xml = (inner: string) =>
  `<FDSNStationXML><Network code="NA"><Station code="AQV" startDate="2001-01-01T00:00:00">
   <Latitude>42.5</Latitude><Longitude>13.25</Longitude>${inner}</Station></Network></FDSNStationXML>`;

describe('a list of stations', () => {
  test.each([
    'network,station,latitude,longitude\nNA,AQV,42.5,13.25\nIT,AQV,1,1',
    'Stations\n\nNetwork Code;Station Code;Lat;Lon\r\nna;aqv;42,5;13,25\r\n',
    '#Network|Station|Latitude|Longitude|StartTime|EndTime\nNA|AQV|42.5|13.25|2001-01-01T00:00:00|',
    xml(''),
  ])('is read from %j', async (text) => {
    expect((await entryOf(text)).site).toEqual({ latitude_deg: 42.5, longitude_deg: 13.25 });
  });

  test("gives the row of the recording's date and location, over the general one", async () => {
    const table = `network,station,location,start,end,vs30,site class,housing
      NA,AQV,,,,400,b*,Free field
      NA,AQV,,2001,2009-04-06,450,,
      NA,AQV,1,,,900,A,borehole`;
    expect((await entryOf(table)).site).toEqual({ vs30_m_s: 450, ec8_class: 'B*', housing: 'free-field' });
    expect((await entryOf(table, { at: '2009-04-07' })).site.vs30_m_s).toBe(400);
    expect((await entryOf(table, { location: '01' })).site).toMatchObject({ vs30_m_s: 900, housing: 'borehole' });
  });

  test.each([
    'network,station,azimuth_1\nNA,AQV,-20',
    'network,station,channel,azimuth,dip\nNA,AQV,HN1,340,0\nNA,AQV,HG1,10,0',
    xml('<Channel code="HN1" locationCode=""><Azimuth>340</Azimuth><Dip>0</Dip></Channel>'),
  ])('turns a channel by %j', async (text) => {
    expect((await entryOf(text)).channels).toEqual({ HN1: { azimuth_deg: 340, dip_deg: 0 } });
  });

  test.each([
    ['vs30', '-999', /list:2: vs30 is "-999"; expected 20 to 5000/],
    ['start', '06/04/2009', /year first/],
    ['housing', 'bulding', /Did you mean "building"/],
    ['azimuth', '10', /code of its channel/],
    ['vs30', '300\nNA,AQV,310', /list:3: NA.AQV is also at .*list:2/],
  ])('refuses the %s %j', async (column, cell, message) => {
    await expect(entryOf(`network,station,${column}\nNA,AQV,${cell}`)).rejects.toThrow(message);
  });

  test('tells of a column that it does not use', async () => {
    const said: string[] = [];
    await entryOf('network,station,lattitude\nNA,AQV,1', { warn: (text) => void said.push(text) });
    expect(said).toEqual([expect.stringContaining('Did you mean "latitude"')]);
  });
});

test.each([
  ['licence: CC0', /institution/],
  ['institution: A\ncitaton: B', /citation/],
  ['institution: A\ndoi: archive', /list:2:6: doi is "archive"/],
])('the publisher %j is refused', (text, message) => {
  expect(() => readPublisher(fileOf(text))).toThrow(message);
});
