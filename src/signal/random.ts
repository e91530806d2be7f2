import { expect } from './expect.js';

export interface Random {
  /** Between 0 and 1, and never either. */
  uniform(): number;
  normal(): number;
}

/** A repeatable stream: a Weyl sequence through the finaliser of MurmurHash3. */
export function seededRandom(seed: number): Random {
  expect.number({ seed });
  const mix = (x: number) => {
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return (x ^ (x >>> 16)) >>> 0;
  };
  let state = mix(seed) | 0;
  const uniform = () => (mix((state = (state + 0x9e3779b9) | 0)) + 0.5) / 2 ** 32;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
