import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { destination, distanceAndAzimuth } from '../../src/signal/geodesy.js';
import { faultCorners, faultDistances, ruptureDistances, styleOfFaulting } from '../../src/toolkit/rupture.js';
import { NORCIA } from '../support/ruptures.js';

const at = (latitude_deg: number, longitude_deg: number) => ({ latitude_deg, longitude_deg });
const KM_PER_DEG = (6371 * Math.PI) / 180;
const NORTHWARD = { ...at(0, 0), strike_deg: 0, dip_deg: 45, length_km: 20, width_km: 10, top_km: 2 };
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

describe('geodesy', () => {
  it("gives the distance and azimuth of a row of ESM's flat-file", () => {
    const { distance_km, azimuth_deg } = distanceAndAzimuth(at(40.7174, 19.5669), at(41.2985, 19.4484));
    expect(Math.abs(distance_km - 65.3)).toBeLessThan(0.1);
    expect(Math.abs(azimuth_deg - 351.3)).toBeLessThan(0.1);
  });

  it('finds the way back to any destination, across the date line too', () => {
    fc.assert(
      fc.property(between(-80, 80), between(-180, 180), between(0.01, 5000), between(1, 359), (lat, lon, km, deg) => {
        const found = distanceAndAzimuth(at(lat, lon), destination(at(lat, lon), km, deg));
        expect(found.distance_km).toBeCloseTo(km, 6);
        expect(found.azimuth_deg).toBeCloseTo(deg, 4);
      }),
    );
  });
});

describe('fault distances', () => {
  it.each([
    [0.05, 0.05, 'rx_km', 5.55975],
    [0.05, 0.05, 'ry0_km', 5.55974],
    [0.05, -0.05, 'rx_km', -5.55975],
    [0.05, -1, 'rx_km', -111.19505],
    [-0.05, 0.05, 'ry0_km', 0],
    [-0.15, -0.05, 'ry0_km', 5.55974],
  ] as const)("match OpenQuake's at (%f, %f): %s", (lon, lat, name, expected) => {
    const fault = { ...at(0, 0), strike_deg: 270, dip_deg: 90, top_km: 8, width_km: 1, length_km: 0.1 * KM_PER_DEG };
    expect(Math.abs(ruptureDistances([fault], at(lat, lon))[name] - expected)).toBeLessThan(0.001);
  });

  it.each([
    [5, 10, 0, 4.9497, 0],
    [-5, 10, 5, 5.3852, 0],
    [30, 10, 22.9289, 24.6581, 0],
    [5, -4, 4, 6.364, 4],
    [12, 26, 7.7649, 11.5758, 6],
  ])('match plane geometry at x %f, y %f, whole or cut in two', (x, y, rjb_km, rrup_km, ry0_km) => {
    const site = at(y / KM_PER_DEG, x / KM_PER_DEG);
    const half = { ...NORTHWARD, length_km: 10 };
    const halves = [half, { ...half, ...at(10 / KM_PER_DEG, 0) }];
    for (const found of [faultDistances(NORTHWARD, site), ruptureDistances(halves, site)])
      for (const [name, value] of Object.entries({ rjb_km, rrup_km, ry0_km, rx_km: x }))
        expect(found[name as keyof typeof found]).toBeCloseTo(value, 3);
  });

  it('places the corners of the Norcia rectangle', () => {
    const corners = faultCorners(NORCIA.rupture[0]);
    const expected = [at(42.9492, 13.1521), at(42.7446, 13.3065), at(42.7031, 13.2042), at(42.9075, 13.0496)];
    expected.forEach((point, i) => expect(distanceAndAzimuth(point, corners[i]).distance_km).toBeLessThan(0.03));
    expect(corners.map(({ depth_km }) => depth_km.toFixed(2))).toEqual(['0.00', '0.00', '10.24', '10.24']);
  });
});

it('tells the style of faulting from the rake', () => {
  const style = (...rakes: (number | undefined)[]) =>
    styleOfFaulting(rakes.map((rake_deg) => ({ ...NORTHWARD, rake_deg })));
  expect([-95, 265, -31, 90, 149].map((rake) => style(rake))).toEqual(['NF', 'NF', 'NF', 'TF', 'TF']);
  expect([0, 30, -150, 180].map((rake) => style(rake))).toEqual(['SS', 'SS', 'SS', 'SS']);
  expect([style(5, 175), style(90, undefined), style()]).toEqual(['SS', undefined, undefined]);
});
