import { expect } from './expect.js';

/** One second-order section: (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²). */
export type Biquad = readonly [b0: number, b1: number, b2: number, a1: number, a2: number];

const UNITY: Biquad = [1, 0, 0, 0, 0];

/** Filters from rest: forward and, if `acausal`, then backward, which squares the gain and leaves no phase. */
export function applyBiquads(samples: Float64Array, sections: readonly Biquad[], acausal: boolean): Float64Array {
  expect.samples({ samples });
  expect.that({ sections }, () => sections?.every?.((one) => one?.length === 5), 'a list of biquads');
  const result = samples.slice();
  for (const direction of acausal ? [1, -1] : [1]) {
    for (let i = 0; i < sections.length; i += 2)
      sweep(result, Float64Array.of(...sections[i], ...(sections[i + 1] ?? UNITY)), direction);
  }
  return result;
}

/** Direct form II transposed, in place. Each sample waits for the last, so a second section in the loop is nearly free. */
function sweep(samples: Float64Array, pair: Float64Array, direction: number): void {
  // Plain reads, not destructuring: V8 then keeps these in registers.
  // prettier-ignore
  const b0 = pair[0], b1 = pair[1], b2 = pair[2], a1 = pair[3], a2 = pair[4],
    d0 = pair[5], d1 = pair[6], d2 = pair[7], c1 = pair[8], c2 = pair[9];
  // prettier-ignore
  let z1 = 0, z2 = 0, w1 = 0, w2 = 0;
  for (let i = direction > 0 ? 0 : samples.length - 1, left = samples.length; left > 0; i += direction, left--) {
    const x = samples[i];
    const y = b0 * x + z1;
    z1 = b1 * x - a1 * y + z2;
    z2 = b2 * x - a2 * y;
    const out = d0 * y + w1;
    w1 = d1 * y - c1 * out + w2;
    w2 = d2 * y - c2 * out;
    samples[i] = out;
  }
}
