import { expect } from './expect.js';

/** A copy with a half-cosine over its first `head` and last `tail` samples. Under two samples, an end is left alone. */
export function taper(samples: Float64Array, head: number, tail: number): Float64Array {
  expect.samples({ samples });
  expect.that({ head, tail }, (width) => width === 0 || Number(width) >= 1, 'a number of samples, not a fraction');
  const result = samples.slice();
  const weight = (i: number, width: number) => (1 - Math.cos((Math.PI * i) / (width - 1))) / 2;
  for (let i = 0; head > 1 && i < Math.min(head, result.length); i++) result[i] *= weight(i, head);
  for (let i = 0; tail > 1 && i < Math.min(tail, result.length); i++) result[result.length - 1 - i] *= weight(i, tail);
  return result;
}
