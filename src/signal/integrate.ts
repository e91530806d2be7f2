import { expect } from './expect.js';

/** The integral from zero, by trapezoids. */
export function trapezoids(samples: Float64Array, dt_s: number): Float64Array {
  expect.samples({ samples });
  expect.positive({ dt_s });
  const integral = new Float64Array(samples.length);
  for (let i = 1, sum = 0; i < samples.length; i++) integral[i] = sum += ((samples[i - 1] + samples[i]) * dt_s) / 2;
  return integral;
}

/** The running sum times dt: ESM's integral, and the inverse of `backwardDifference`. */
export function runningSum(samples: Float64Array, dt_s: number): Float64Array {
  expect.samples({ samples });
  expect.positive({ dt_s });
  const integral = new Float64Array(samples.length);
  for (let i = 0, sum = 0; i < samples.length; i++) integral[i] = (sum += samples[i]) * dt_s;
  return integral;
}

/** The first sample is 0. */
export function backwardDifference(samples: Float64Array, dt_s: number): Float64Array {
  expect.samples({ samples });
  expect.positive({ dt_s });
  const slope = new Float64Array(samples.length);
  for (let i = 1; i < samples.length; i++) slope[i] = (samples[i] - samples[i - 1]) / dt_s;
  return slope;
}

/** The motion whose acceleration gives back exactly this displacement, by two running sums. It must start at 0. */
export function motionOf(dis: Float64Array, dt_s: number): { acc: Float64Array; vel: Float64Array; dis: Float64Array } {
  expect.samples({ dis });
  const vel = backwardDifference(dis, dt_s);
  return { acc: backwardDifference(vel, dt_s), vel, dis };
}
