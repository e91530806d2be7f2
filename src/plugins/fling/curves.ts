import type { Curve } from '../../core/api.js';
import type { GnssOffset } from './constraint.js';
import type { Estimate } from './model/estimate.js';
import { interpolator, within } from './model/gnss.js';
import type { Scene } from './model/scene.js';

const POINTS = 400;

/** The baseline on the velocity of `raw` less its first sample, the 90% band about the displacement, and the GNSS track. */
export function curvesOf(
  raw: Float64Array,
  scene: Scene,
  estimate: Estimate,
  [low, high]: readonly number[],
  gnss?: GnssOffset,
): Record<string, Curve> {
  const { dt_s, start_s, blocks } = scene;
  const { dis, doubt, offset } = estimate;
  const count = Math.min(POINTS, dis.length - 1);
  const indices = Array.from({ length: count }, (_, k) => 1 + Math.round((k * (dis.length - 2)) / (count - 1)));
  const times_s = Float64Array.from(indices, (i) => i * dt_s);
  const curve = (role: Curve['role'], value: (i: number) => number) => ({
    role,
    times_s,
    values: Float64Array.from(indices, value),
  });

  const level = scene.level - raw[0];
  const removed = (i: number) => scene.dis[i] - dis[i];
  const doubtAt = interpolator({ times_s: blocks.middles_s.map((time) => time - start_s), values: doubt });
  const edge = (bound: number) => (i: number) => {
    const share = doubtAt(i * dt_s);
    return dis[i] + (bound - offset) * (Number.isNaN(share) ? Number(2 * i > dis.length) : share);
  };
  const curves: Record<string, Curve> = {
    baseline: curve('baseline', (i) => (removed(i) - removed(i - 1)) / dt_s + level * i * dt_s),
    lower: curve('lower', edge(low)),
    upper: curve('upper', edge(high)),
  };
  if (gnss?.track) {
    const shown = within(gnss.track, start_s, start_s + (dis.length - 1) * dt_s);
    const kept = (_: number, i: number) => i % Math.ceil(shown.values.length / POINTS) === 0;
    const epochs_s = shown.times_s.filter(kept).map((time) => time - start_s);
    curves.gnss = { role: 'reference', times_s: epochs_s, values: shown.values.filter(kept) };
  } else if (gnss) {
    const after_s = Float64Array.of(scene.timing.t95_s - start_s, (dis.length - 1) * dt_s);
    curves.gnss = { role: 'reference', times_s: after_s, values: after_s.map(() => gnss.offset) };
  }
  return curves;
}
