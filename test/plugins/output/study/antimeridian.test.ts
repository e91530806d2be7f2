import { expect, test } from 'vitest';
import { geojson } from '../../../../src/plugins/output/study/geojson.js';
import { runOn } from '../../../support/engine.js';
import { recording } from '../../../support/synthetic.js';

/** Of a segment 1° long and, where it dips, 0.5° wide from above. */
async function outline(longitude_deg: number, strike_deg: number, dip_deg: number) {
  const size = { top_km: 0, length_km: 111.195, width_km: 111.195 };
  const event = { rupture: [{ latitude_deg: 0, longitude_deg, strike_deg, dip_deg, ...size }] };
  const writer = await geojson.create({}, {});
  return JSON.parse(writer.summarize(await runOn(recording(undefined, { event }), [{ use: 'cut' }])).outlines[0])
    .geometry;
}

const areaOf = (ring: number[][]) =>
  ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] * y - x * ring[i][1]) / 2, 0);

test.each([
  [179.75, 90],
  [-179.75, 270],
  [180.25, 270],
])('a plane from %s° towards %s° becomes two closed, anticlockwise rings', async (longitude_deg, strike_deg) => {
  const { type, coordinates } = await outline(longitude_deg, strike_deg, 60);
  const rings = coordinates.flat();
  expect([type, ...rings.map(areaOf)]).toEqual(['MultiPolygon', expect.closeTo(0.125, 3), expect.closeTo(0.375, 3)]);
  for (const ring of rings) expect(ring.at(-1)).toEqual(ring[0]);
  expect(Math.max(...rings.flat().map(([x]) => Math.abs(x)))).toBe(180);
});

test('a vertical one becomes two lines, and one that only touches stays whole', async () => {
  const { type, coordinates } = await outline(179.75, 90, 90);
  expect([type, coordinates.flat().map(([x]) => x)]).toEqual([
    'MultiLineString',
    [179.75, 180, -180, expect.closeTo(-179.25, 3)],
  ]);
  expect((await outline(180, 90, 90)).type).toBe('LineString');
});
