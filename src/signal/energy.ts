import { expect } from './expect.js';

/** Gives the first sample at which the running sum of (a - level)², over its total, reaches a fraction. */
export function energyIndexer(samples: Float64Array, level = 0): (fraction: number) => number {
  expect.samples({ samples });
  expect.number({ level });
  const energy = new Float64Array(samples.length);
  let total = 0;
  for (let i = 0; i < samples.length; i++) energy[i] = total += (samples[i] - level) * (samples[i] - level);
  return (fraction) => {
    let [low, high] = [0, samples.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (energy[middle] / total >= fraction) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}
