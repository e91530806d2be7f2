import type { Gaussian } from './process.js';

/** The normal distribution function, within 1.5e-7 (Abramowitz and Stegun 1964, formula 7.1.26). */
function normalCdf(z: number): number {
  const t = 1 / (1 + (0.3275911 * Math.abs(z)) / Math.SQRT2);
  const series = t * (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))));
  const tail = (series * Math.exp((-z * z) / 2)) / 2;
  return z < 0 ? tail : 1 - tail;
}

/** A quantile of an equal mixture of Gaussians, by bisection. */
export function quantileOf(parts: readonly Gaussian[], probability: number, halvings = 24): number {
  const sigmas = parts.map(({ variance }) => Math.sqrt(variance) || Number.MIN_VALUE);
  let low = Math.min(...parts.map(({ mean }, i) => mean - 4 * sigmas[i]));
  let high = Math.max(...parts.map(({ mean }, i) => mean + 4 * sigmas[i]));
  for (let i = 0; i < halvings; i++) {
    const middle = (low + high) / 2;
    let below = 0;
    for (let k = 0; k < parts.length; k++) below += normalCdf((middle - parts[k].mean) / sigmas[k]);
    if (below < probability * parts.length) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

export function momentsOf(parts: readonly Gaussian[]): Gaussian {
  const mean = parts.reduce((sum, part) => sum + part.mean, 0) / parts.length;
  const variance = parts.reduce((sum, part) => sum + part.variance + (part.mean - mean) ** 2, 0) / parts.length;
  return { mean, variance };
}
