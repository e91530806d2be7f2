import { runningSum, trapezoids } from '../../../signal/index.js';
import { integralOf } from './blocks.js';
import type { Shape } from './kernels.js';
import type { Scene } from './scene.js';

/** The drifts from errors that follow the shaking itself. With x the acceleration over the peak, the error is: */
export interface Distortions {
  /** x², from a sensor that answers more to one side. */
  readonly square: Shape;
  /** x·|x| and x³, from one that answers less to large motion. */
  readonly odd: readonly Shape[];
  /** A tilt that grows to 1 as the running sum of |x|, x² or x⁴ does. */
  readonly growth: readonly Shape[];
}

export function distortionsOf({ acc, pga, dt_s, start_s, blocks, timing }: Scene): Distortions {
  const size = Math.max(1, Math.floor(timing.duration_s / 200 / dt_s));
  const count = Math.ceil(acc.length / size) + 1;
  const [absolute, square, fourth, signed, cube] = Array.from({ length: 5 }, () => new Float64Array(count));
  for (let i = Math.round((timing.onset_s - start_s) / dt_s); i < acc.length; i++) {
    const x = acc[i] / pga;
    const k = Math.floor(i / size + 0.5);
    absolute[k] += Math.max(0, Math.abs(x) - 0.02) / size;
    square[k] += (x * x) / size;
    fourth[k] += (x * x * x * x) / size;
    signed[k] += (x * Math.abs(x)) / size;
    cube[k] += (x * x * x) / size;
  }
  const step_s = size * dt_s;
  const drift = (error: Float64Array): Shape => [
    ...blocks.means(integralOf(trapezoids(trapezoids(error, step_s), step_s), start_s, step_s)),
    0,
  ];
  const grown = (rate: Float64Array) => {
    const tilt = runningSum(rate, 1);
    return drift(tilt).map((value) => value / (tilt[count - 1] || 1));
  };
  return { square: drift(square), odd: [signed, cube].map(drift), growth: [absolute, square, fourth].map(grown) };
}
