// Upper tails for whole degrees of freedom, by the continued fractions of DLMF §8.9 and §8.17.

/** The chance that χ² exceeds `x`. */
export function chiSquaredTail(x: number, degrees: number): number {
  if (x <= 0) return 1;
  if (degrees === 0) return 0;
  const [a, z] = [degrees / 2, x / 2];
  const front = Math.exp(a * Math.log(z) - z - logGamma(a));
  if (z >= a + 1) return front / fraction(z + 1 - a, (n) => [n * (a - n), z + 2 * n + 1 - a]);
  return 1 - front / fraction(a, (n) => [n % 2 ? -(a + (n - 1) / 2) * z : (n / 2) * z, a + n]);
}

/** The chance that Fisher's F exceeds `f`. */
export function fisherTail(f: number, above: number, below: number): number {
  return f <= 0 ? 1 : incompleteBeta(below / (below + above * f), below / 2, above / 2);
}

function incompleteBeta(x: number, a: number, b: number): number {
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  const front = Math.exp(a * Math.log(x) + b * Math.log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b)) / a;
  const numerator = (n: number, m: number) =>
    ((n % 2 ? -(a + m) * (a + b + m) : m * (b - m)) * x) / ((a + n - 1) * (a + n));
  return front / fraction(1, (n) => [numerator(n, n >> 1), 1]);
}

/** Of a multiple of one half. */
function logGamma(x: number): number {
  let sum = x % 1 ? Math.log(Math.PI) / 2 : 0;
  for (let factor = x - 1; factor > 0; factor--) sum += Math.log(factor);
  return sum;
}

/** first + a1 / (b1 + a2 / (b2 + ...)), by Lentz's method. */
function fraction(first: number, part: (n: number) => [a: number, b: number]): number {
  let [value, c, d] = [first, first, 0];
  for (let n = 1; Math.abs(c * d - 1) > 1e-14; n++) {
    const [a, b] = part(n);
    d = 1 / (b + a * d || 1e-300);
    c = b + a / c || 1e-300;
    value *= c * d;
  }
  return value;
}
