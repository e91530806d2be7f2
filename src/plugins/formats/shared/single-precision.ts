import { peak, runningSum } from '../../../signal/index.js';

/** Of the peak displacement: a little under the 1e-5 within which acceleration and displacement must agree. */
const ALLOWED_DRIFT = 9e-6;
/** A drift is steered back over about this many samples. */
const STEERING = 200;

/**
 * Acceleration as 32-bit floats. Two integrations magnify the rounding, so where the nearest floats would move the
 * displacement too far, each sample takes whichever of its two neighbouring floats steers the error back to zero.
 */
export function singlePrecision(acc: Float64Array, dt_s: number): Float32Array {
  const rounded = new Float32Array(acc);
  const integrated = (samples: Float64Array) => peak(runningSum(runningSum(samples, dt_s), dt_s));
  if (!(integrated(acc.map((sample, i) => rounded[i] - sample)) > ALLOWED_DRIFT * integrated(acc))) return rounded;

  const bits = new Int32Array(rounded.buffer);
  for (let i = 0, velocity = 0, drift = 0; i < acc.length; i++) {
    const miss = () => Math.abs(velocity + (rounded[i] - acc[i]) + drift / STEERING);
    const nearest = miss();
    const step = Math.sign(Math.abs(acc[i]) - Math.abs(rounded[i]));
    bits[i] += step;
    if (!(miss() < nearest)) bits[i] -= step;
    drift += velocity += rounded[i] - acc[i];
  }
  return rounded;
}
