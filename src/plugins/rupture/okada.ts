import type { RuptureSegment } from '../../core/api.js';
import { RADIANS, type Point } from '../../signal/index.js';
import { areaOf, faultCoordinates } from '../../toolkit/index.js';

type Vector = [x: number, y: number, z: number];

/** Below this cosine of the dip, the general terms lose their digits and the vertical ones take over. */
const VERTICAL = 1e-5;

/**
 * The surface displacement for unit slip on a rectangle in an elastic half-space: Okada (1985), equations 25 to 30.
 * It is given in his axes: along the strike, to the left of it, and up.
 */
export function okada(
  fault: Pick<RuptureSegment, 'top_km' | 'length_km' | 'width_km' | 'dip_deg'>,
  rake_deg: number,
  { along_km, across_km }: { along_km: number; across_km: number },
  poisson = 0.25,
): Vector {
  const tilt = Math.cos(fault.dip_deg * RADIANS);
  const [sin, cos] = tilt < VERTICAL ? [1, 0] : [Math.sin(fault.dip_deg * RADIANS), tilt];
  const [strikeSlip, dipSlip] = [Math.cos(rake_deg * RADIANS), Math.sin(rake_deg * RADIANS)];
  const stiffness = 1 - 2 * poisson;
  const q = -across_km * sin - fault.top_km * cos;

  const corner = (xi: number, eta: number): Vector => {
    const [y, d] = [eta * cos + q * sin, eta * sin - q * cos];
    const [R, X] = [Math.hypot(xi, eta, q), Math.hypot(xi, q)];
    const theta = q === 0 ? 0 : Math.atan((xi * eta) / (q * R));
    const log = Math.log(R + eta);
    let I1, I3, I4, I5;
    if (cos === 0) {
      I1 = (-xi * q) / (2 * (R + d) ** 2);
      I3 = (eta / (R + d) + (y * q) / (R + d) ** 2 - log) / 2;
      I4 = -q / (R + d);
      I5 = -xi / (R + d);
    } else {
      I5 = xi === 0 ? 0 : (2 / cos) * Math.atan((eta * (X + q * cos) + X * (R + X) * sin) / (xi * (R + X) * cos));
      I4 = (Math.log(R + d) - sin * log) / cos;
      I3 = (y / (R + d) + sin * I4) / cos - log;
      I1 = -(xi / (R + d) + sin * I5) / cos;
    }
    const I2 = -log - I3;
    // R + xi cancels near the line of a surface trace, so it is rewritten there.
    const sum = xi < 0 ? (eta * eta + q * q) / (R - xi) : R + xi;
    const [byEta, byXi] = [q / (R * (R + eta)), sum === 0 ? 0 : q / (R * sum)];
    const [a, b] = [stiffness * sin, stiffness * sin * cos];
    return [
      strikeSlip * (xi * byEta + theta + a * I1) + dipSlip * (q / R - b * I3),
      strikeSlip * ((y + R * cos) * byEta + a * I2) + dipSlip * (y * byXi + cos * theta - b * I1),
      strikeSlip * ((d + R * sin) * byEta + a * I4) + dipSlip * (d * byXi + sin * theta - b * I5),
    ];
  };

  const top = fault.top_km * sin - across_km * cos;
  const [bottom, beyond] = [top + fault.width_km, along_km - fault.length_km];
  const [a, b, c, d] = [corner(along_km, bottom), corner(along_km, top), corner(beyond, bottom), corner(beyond, top)];
  return a.map((_, i) => -(a[i] - b[i] - c[i] + d[i]) / (2 * Math.PI)) as Vector;
}

/** The sum over segments, in cm. */
export function staticOffset(
  rupture: readonly (RuptureSegment & { rake_deg: number; slip_cm: number })[],
  site: Point,
  poisson?: number,
): { east: number; north: number; up: number } {
  const offset = { east: 0, north: 0, up: 0 };
  for (const fault of rupture) {
    const [along, left, up] = okada(fault, fault.rake_deg, faultCoordinates(fault, site), poisson);
    const [sin, cos] = [Math.sin(fault.strike_deg * RADIANS), Math.cos(fault.strike_deg * RADIANS)];
    offset.east += fault.slip_cm * (along * sin - left * cos);
    offset.north += fault.slip_cm * (along * cos + left * sin);
    offset.up += fault.slip_cm * up;
  }
  return offset;
}

/**
 * Each segment's slip in cm. Those that state none share evenly what the others leave of the moment,
 * log10 M0 = 1.5·M + 9.05 in N·m (Hanks and Kanamori 1979). Undefined if that needs a magnitude and there is none.
 */
export function slipsOf(
  rupture: readonly RuptureSegment[],
  magnitude: number | undefined,
  rigidity_gpa: number,
): number[] | undefined {
  const open_km2 = rupture.reduce((sum, fault) => sum + (fault.slip_cm === undefined ? areaOf(fault) : 0), 0);
  if (open_km2 > 0 && magnitude === undefined) return undefined;
  const potency_cm_km2 = 10 ** (1.5 * (magnitude ?? 0) + 9.05) / (rigidity_gpa * 1e13);
  const left_cm_km2 = rupture.reduce((left, fault) => left - (fault.slip_cm ?? 0) * areaOf(fault), potency_cm_km2);
  return rupture.map(({ slip_cm }) => slip_cm ?? Math.max(0, left_cm_km2) / open_km2);
}
