import { expect, test } from 'vitest';
import { parseStationXml } from '../../../src/plugins/formats/shared/stationxml.js';

const channel = (elevation_m: number, depth_m: number) =>
  `<Channel code="HNZ"><Elevation>${elevation_m}</Elevation><Depth>${depth_m}</Depth></Channel>`;

test("a sensor has the ground's elevation and its depth, or else its own elevation", () => {
  const station = `<Comment><Value>Floor: -1</Value></Comment><Elevation>30</Elevation><Vault>Building</Vault>`;
  const text = `<FDSNStationXML><Network code="XX"><Station code="A">${station}${channel(10, 20)}${channel(10, 0)}</Station></Network></FDSNStationXML>`;
  expect(parseStationXml(text).map(({ site }) => site)).toMatchObject([
    { elevation_m: 30, depth_m: 20, housing: 'building', floor: -1 },
    { elevation_m: 10, depth_m: 0 },
  ]);
});
