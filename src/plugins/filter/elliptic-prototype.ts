import type { Complex } from '../../signal/index.js';
import { over, times, type Prototype } from './prototype.js';

/**
 * The elliptic low-pass whose pass band, with `ripple_db`, ends at 1 rad/s, and whose stop band is `stop_db` down.
 * The Jacobi functions come from Landen's transformation.
 */
export function ellipticPrototype(order: number, ripple_db: number, stop_db: number): Prototype {
  const [pass, stop] = [ripple_db, stop_db].map((db) => Math.sqrt(Math.expm1((db * Math.LN10) / 10)));
  const k1 = pass / stop;
  const k1Complement = Math.sqrt(1 - k1 * k1);
  const places = Array.from({ length: Math.floor(order / 2) }, (_, i) => (2 * i + 1) / order);

  // The degree equation gives the selectivity k. sn(uK) is cd((1 - u)K).
  const complementary = landen(k1Complement, k1);
  const kComplement = places.reduce(
    (product, u) => product * cd([1 - u, 0], complementary)[0] ** 4,
    k1Complement ** order,
  );
  const k = Math.sqrt(1 - kComplement ** 2);
  const moduli = landen(k, kComplement);

  // The poles lie off the real axis of u by v, where sn(i·v·order·K1, k1) = i / pass.
  let [y, before] = [1 / pass, k1];
  for (const modulus of landen(k1, k1Complement)) {
    y = (2 * y) / (1 + modulus) / (1 + Math.hypot(1, y * before));
    before = modulus;
  }
  const v = (2 * Math.asinh(y)) / Math.PI / order;
  const poleAt = (u: number) => times([0, 1], cd([u, -v], moduli));
  const pairs = places.map((u) => ({ pole: poleAt(u), zero: 1 / (k * cd([u, 0], moduli)[0]) }));
  return order % 2 === 0
    ? { sections: pairs, gain: 10 ** (-ripple_db / 20) }
    : { sections: [...pairs, { pole: [poleAt(1)[0], 0] }], gain: 1 };
}

/** The moduli that descend from k. Carrying its complement keeps the digits of a k near 1. */
function landen(k: number, complement: number): number[] {
  const moduli = [];
  while (k > 1e-16 && moduli.length < 30) {
    [k, complement] = [(k / (1 + complement)) ** 2, (2 * Math.sqrt(complement)) / (1 + complement)];
    moduli.push(k);
  }
  return moduli;
}

/** cd(u·K), for the modulus from which `moduli` descend. */
function cd(u: Complex, moduli: readonly number[]): Complex {
  const [x, y] = [(u[0] * Math.PI) / 2, (u[1] * Math.PI) / 2];
  return moduli.reduceRight<Complex>(
    (w, k) => {
      const [re, im] = times(w, w);
      return over([(1 + k) * w[0], (1 + k) * w[1]], [1 + k * re, k * im]);
    },
    [Math.cos(x) * Math.cosh(y), -Math.sin(x) * Math.sinh(y)],
  );
}
