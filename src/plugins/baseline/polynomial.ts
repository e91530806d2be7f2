export interface PolynomialFit {
  readonly values: Float64Array;
  /** Per sample. */
  readonly slopes: Float64Array;
}

export interface FitOptions {
  /** Hold the polynomial at zero on the first sample. */
  readonly fromZero?: boolean;
  /** Samples strictly between these two have no say. */
  readonly except?: readonly [first: number, last: number];
}

/** The least-squares polynomial at every sample. Forsythe's orthogonal polynomials keep high degrees well conditioned. */
export function fitPolynomial(
  samples: Float64Array,
  degree: number,
  { fromZero = false, except: [first, last] = [0, 0] }: FitOptions = {},
): PolynomialFit {
  const n = samples.length;
  const step = 1 / (n - 1);
  const zeros = () => new Float64Array(n);
  const fit = { values: zeros(), slopes: zeros() };
  let now = { values: zeros().map((_, i) => (fromZero ? i * step : 1)), slopes: zeros().fill(fromZero ? step : 0) };
  let before = { values: zeros(), slopes: zeros() };
  let normBefore = 1;
  for (let power = fromZero ? 1 : 0; power <= degree; power++) {
    let [norm, moment, overlap] = [0, 0, 0];
    for (let i = 0; i < n; i++) {
      if (i > first && i < last) continue;
      const p = now.values[i];
      norm += p * p;
      moment += p * p * i * step;
      overlap += p * (samples[i] - fit.values[i]);
    }
    const [weight, alpha, beta] = [overlap / norm, moment / norm, norm / normBefore];
    for (let i = 0; i < n; i++) {
      fit.values[i] += weight * now.values[i];
      fit.slopes[i] += weight * now.slopes[i];
      before.slopes[i] = step * now.values[i] + (i * step - alpha) * now.slopes[i] - beta * before.slopes[i];
      before.values[i] = (i * step - alpha) * now.values[i] - beta * before.values[i];
    }
    [now, before, normBefore] = [before, now, norm];
  }
  return fit;
}
