import { horizontals, isVertical, type Component, type Recording } from '../../core/api.js';
import { pointOf, RADIANS } from '../../signal/index.js';
import { nearestSegment } from '../../toolkit/index.js';

export interface Vector {
  readonly east?: number;
  readonly north?: number;
  readonly up?: number;
}

/** Two horizontals closer to parallel than this, as a sine, would magnify each other's errors. */
const LEAST_SPREAD = 0.5;
const NEGLIGIBLE = 1e-9;

/** The weights of two horizontals whose sum is the motion along an azimuth. They need not be perpendicular. */
export function weightsFor(first: Component, second: Component, azimuth_deg: number): [number, number] | undefined {
  if (first.azimuth_deg === undefined || second.azimuth_deg === undefined) return undefined;
  const sin = (angle_deg: number) => Math.sin(angle_deg * RADIANS);
  const spread = sin(second.azimuth_deg - first.azimuth_deg);
  if (Math.abs(spread) < LEAST_SPREAD) return undefined;
  return [sin(second.azimuth_deg - azimuth_deg) / spread, sin(azimuth_deg - first.azimuth_deg) / spread];
}

/** A vector's part along a component. Undefined if that needs something unknown. */
export function along(component: Component, { east, north, up }: Vector): number | undefined {
  const { azimuth_deg, dip_deg = 0 } = component;
  if (isVertical(component)) return up === undefined ? undefined : -Math.sign(dip_deg) * up;
  if (azimuth_deg === undefined) return undefined;
  const part = (value: number | undefined, weight: number) =>
    Math.abs(weight) < NEGLIGIBLE ? 0 : (value ?? NaN) * weight;
  const sum = part(east, Math.sin(azimuth_deg * RADIANS)) + part(north, Math.cos(azimuth_deg * RADIANS));
  return Number.isNaN(sum) ? undefined : sum;
}

/** As much of the permanent displacement as the recorded components give. */
export function offsetOf(recording: Recording): Vector {
  const measured = ({ measures }: Component) => 'pd_cm' in measures;
  const both = horizontals(recording).filter(measured);
  const towards = (direction: Vector, among: readonly Component[]) => {
    for (const component of among) {
      const cos = along(component, { east: 0, north: 0, up: 0, ...direction }) ?? 0;
      if (Math.abs(cos) > 1 - NEGLIGIBLE) return cos * component.measures.pd_cm.value;
    }
    return undefined;
  };
  const solved = (azimuth_deg: number) =>
    both.length === 2
      ? weightsFor(both[0], both[1], azimuth_deg)?.reduce((sum, w, i) => sum + w * both[i].measures.pd_cm.value, 0)
      : undefined;
  return {
    east: towards({ east: 1 }, both) ?? solved(90),
    north: towards({ north: 1 }, both) ?? solved(0),
    up: towards({ up: 1 }, recording.components.filter(measured)),
  };
}

/** Of the segment nearest to the station. Without the station's place, only a strike that all segments share. */
export function strikeAt({ event, station }: Recording): number | undefined {
  const [rupture, site] = [event?.rupture ?? [], pointOf(station)];
  if (site && rupture.length > 0) return nearestSegment(rupture, site).strike_deg;
  return rupture.every(({ strike_deg }) => strike_deg === rupture[0].strike_deg) ? rupture[0]?.strike_deg : undefined;
}
