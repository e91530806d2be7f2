import { expect, test } from 'vitest';
import { gc2 } from '../../../src/plugins/rupture/gc2.js';

const KM_PER_DEG = (6371 * Math.PI) / 180;
type Km = [east: number, north: number];
const at = ([east, north]: Km) => ({ longitude_deg: east / KM_PER_DEG, latitude_deg: north / KM_PER_DEG });
const segment = (from: Km, to: Km) => ({
  ...at(from),
  ...{ top_km: 0, width_km: 10, dip_deg: 90, length_km: Math.hypot(to[0] - from[0], to[1] - from[1]) },
  strike_deg: (Math.atan2(to[0] - from[0], to[1] - from[1]) * 180) / Math.PI,
});
const near = (u_km: number, t_km: number) => ({ u_km: expect.closeTo(u_km, 2), t_km: expect.closeTo(t_km, 2) });

const BENT = [segment([0, 0], [0, 20]), segment([0, 20], [12, 36])];

test('a straight rupture gives Cartesian coordinates, however it is split, listed or directed', () => {
  const [a, b] = [segment([0, 0], [0, 20]), segment([0, 20], [0, 30])];
  for (const rupture of [[segment([0, 0], [0, 30])], [a, b], [b, a], [a, segment([0, 30], [0, 20])]]) {
    expect(gc2(rupture, at([-4, 37]))).toEqual({
      ...near(37, -4),
      ry_km: expect.closeTo(22, 2),
      ry0_km: expect.closeTo(7, 2),
    });
    expect(gc2(rupture, at([0, -5]))).toMatchObject(near(-5, 0));
  }
});

test('on a bent trace, T is 0 and U is the length along it', () => {
  expect(gc2(BENT, at([0, 7]))).toMatchObject(near(7, 0));
  expect(gc2(BENT, at([0, 0]))).toMatchObject(near(0, 0));
  expect(gc2(BENT.toReversed(), at([6, 28]))).toMatchObject({ ...near(30, 0), ry0_km: 0 });
});

test.each<Km>([
  [9, 15],
  [-20, 30],
  [14, 50],
])('at %s, %s km they are the means along the trace, weighted by 1/r²', (x, y) => {
  let [weights, u, t] = [0, 0, 0];
  for (let s = 0.005; s < 40; s += 0.01) {
    const [east, north] = s < 20 ? [0, 1] : [0.6, 0.8];
    const [dx, dy] = s < 20 ? [x, y - s] : [x - east * (s - 20), y - 20 - north * (s - 20)];
    const weight = 1 / (dx * dx + dy * dy);
    [weights, u, t] = [
      weights + weight,
      u + weight * (s + dx * east + dy * north),
      t + weight * (dx * north - dy * east),
    ];
  }
  expect(gc2(BENT, at([x, y]))).toMatchObject(near(u / weights, t / weights));
});

test('a second strand starts at its place along the nominal strike', () =>
  expect(gc2([segment([0, 0], [0, 20]), segment([5, 15], [5, 40])], at([5, 30]))).toMatchObject(near(30, 0)));
