import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { okada, slipsOf, staticOffset } from '../../../src/plugins/rupture/okada.js';
import { destination } from '../../../src/signal/geodesy.js';
import { NORCIA } from '../../support/ruptures.js';

const [SEGMENT] = NORCIA.rupture;
const radians = (angle_deg: number) => (angle_deg * Math.PI) / 180;
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

describe("Okada's dislocation", () => {
  it.each([
    [2, 3, 70, 0, [-8.689e-3, -4.298e-3, -2.747e-3]],
    [2, 3, 70, 90, [-4.682e-3, -3.527e-2, -3.564e-2]],
    [0, 0, 90, 0, [0, 5.253e-3, 0]],
    [0, 0, 90, 90, [0, 0, 0]],
  ])('gives his Table 2 at (%d, %d), dip %d, rake %d', (x, y, dip_deg, rake_deg, expected) => {
    // His origin lies above the lower edge, which is 4 deep.
    const fault = { length_km: 3, width_km: 2, dip_deg, top_km: 4 - 2 * Math.sin(radians(dip_deg)) };
    const found = okada(fault, rake_deg, { along_km: x, across_km: 2 * Math.cos(radians(dip_deg)) - y });
    expect(found.map((u) => (Math.abs(u) < 1e-12 ? 0 : Number(u.toPrecision(4))))).toEqual(expected);
  });

  it('jumps by the slip across a surface trace', () => {
    fc.assert(
      fc.property(between(10, 90), between(-180, 180), (dip_deg, rake_deg) => {
        const [hanging, foot] = [1e-6, -1e-6].map((across_km) =>
          okada({ ...SEGMENT, dip_deg }, rake_deg, { along_km: 9, across_km }),
        );
        const [dip, rake] = [radians(dip_deg), radians(rake_deg)];
        const slip = [Math.cos(rake), Math.sin(rake) * Math.cos(dip), Math.sin(rake) * Math.sin(dip)];
        slip.forEach((part, i) => expect(hanging[i] - foot[i]).toBeCloseTo(part, 4));
      }),
    );
  });

  it('has no step where its formulas change: at a vertical dip, abreast of an end, in line with the trace', () => {
    const near = (a: number[], b: number[]) => a.forEach((u, i) => expect(u).toBeCloseTo(b[i], 4));
    const at = (dip_deg: number, along_km: number, across_km: number) =>
      okada({ ...SEGMENT, dip_deg }, 40, { along_km, across_km }, 0.3);
    near(at(90, 5, 3), at(89.998, 5, 3));
    for (const dip_deg of [20, 90]) {
      near(at(dip_deg, 0, 3), at(dip_deg, 1e-5, 3));
      near(at(dip_deg, -4, 0), at(dip_deg, -4, 1e-5));
      near(at(dip_deg, 30, 0), at(dip_deg, 30, -1e-5));
    }
  });

  it("points a long right-lateral fault's offset along its strike, at the screw dislocation's size", () => {
    const fault = { ...SEGMENT, length_km: 2000, strike_deg: 30, dip_deg: 90, rake_deg: 180, slip_cm: 100 };
    const site = destination(fault, Math.hypot(1000, 14), 30 + (Math.atan2(14, 1000) * 180) / Math.PI);
    // atan(width / distance) / π of the slip, and backwards on the right.
    const { east, north, up } = staticOffset([fault], site);
    [-12.5, -21.65, 0].forEach((expected, i) => expect([east, north, up][i]).toBeCloseTo(expected, 0));
  });

  it('takes the slip from the moment, less what other segments state', () => {
    const slip_cm = (100 * 10 ** 18.8) / (30e9 * 26e3 * 14e3);
    expect(slipsOf([SEGMENT], 6.5, 30)?.[0]).toBeCloseTo(slip_cm, 9);
    expect(slipsOf([{ ...SEGMENT, slip_cm: 20 }, SEGMENT], 6.5, 30)?.[1]).toBeCloseTo(slip_cm - 20, 9);
    expect(slipsOf([SEGMENT], undefined, 30)).toBeUndefined();
  });
});
