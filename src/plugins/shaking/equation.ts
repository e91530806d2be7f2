// log10 Y = a + b·m + b2·m² + (c + c2·m)·log10 r + k·r + a site term, with r = √(R² + h²).

export const TERMS = ['a', 'b', 'b2', 'c', 'c2', 'k', 'h'] as const;

/** By name: the terms above, and one for each site class. One that is left out is zero. */
export type Coefficients = Readonly<Record<string, number>>;

export interface Scenario {
  /** The magnitude less the reference magnitude. */
  readonly m: number;
  readonly distance_km: number;
  /** The name of its site's term. */
  readonly site?: string;
}

/** log10 of the median amplitude. */
export function predict(coefficients: Coefficients, { m, distance_km, site }: Scenario): number {
  const { a = 0, b = 0, b2 = 0, c = 0, c2 = 0, k = 0, h = 0 } = coefficients;
  const r = Math.sqrt(distance_km * distance_km + h * h);
  const spreading = c + c2 * m;
  const local = site === undefined ? 0 : (coefficients[site] ?? 0);
  return a + b * m + b2 * m * m + (spreading && spreading * Math.log10(r)) + k * r + local;
}

/**
 * Gives the derivatives of the prediction by the named terms, a column each and a row for each scenario. The equation
 * is linear in every term but h, so only h's column depends on the other coefficients.
 */
export function derivativesOf(scenarios: readonly Scenario[]) {
  const m = Float64Array.from(scenarios.map((one) => one.m));
  const distance_km = Float64Array.from(scenarios.map((one) => one.distance_km));
  const steady = new Map([
    ['a', m.map(() => 1)],
    ['b', m],
    ['b2', m.map((value) => value * value)],
  ]);
  const steadyColumn = (term: string) => {
    if (!steady.has(term))
      steady.set(
        term,
        m.map((_, i) => Number(scenarios[i].site === term)),
      );
    return steady.get(term)!;
  };
  return (terms: readonly string[], { c = 0, c2 = 0, k = 0, h = 0 }: Coefficients): Float64Array[] => {
    const [r, logR, mLogR] = [0, 1, 2].map(() => new Float64Array(m.length));
    for (let i = 0; i < m.length; i++) {
      r[i] = Math.sqrt(distance_km[i] * distance_km[i] + h * h);
      logR[i] = Math.log10(r[i]);
      mLogR[i] = m[i] * logR[i];
    }
    const byH = () => r.map((one, i) => ((c + c2 * m[i]) / (Math.LN10 * one) + k) * (h / one));
    return terms.map((term) => (term === 'h' ? byH() : ({ c: logR, c2: mLogR, k: r }[term] ?? steadyColumn(term))));
  };
}

export type Terms = Readonly<Record<string, number | 'free'>>;
