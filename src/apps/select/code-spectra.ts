import type { TargetFile } from './target-schema.js';

/** Spectral acceleration against period. */
export interface Shape {
  sa_g(period_s: number): number;
  /** The periods that it is defined for. */
  readonly span_s: readonly [number, number];
}

/** The shape that EN 1998-1 (3.2.2.2) and NTC 2018 (3.2.3.2) share. */
export interface Corners {
  /** ag·S. */
  readonly A_g: number;
  readonly F: number;
  readonly TB_s: number;
  readonly TC_s: number;
  readonly TD_s: number;
  /** Where the displacement starts to fall to the ground's. Without it, the spectrum ends at 4 s. */
  readonly TE_s?: number;
  /** The ordinate at period 0, where that is not A. */
  readonly start_g?: number;
}

/** S, TB and TC as EN 1998-1 recommends them, for types 1 and 2. */
const EC8_GROUND = {
  1: { A: [1, 0.15, 0.4], B: [1.2, 0.15, 0.5], C: [1.15, 0.2, 0.6], D: [1.35, 0.2, 0.8], E: [1.4, 0.15, 0.5] },
  2: { A: [1, 0.05, 0.25], B: [1.35, 0.05, 0.25], C: [1.5, 0.1, 0.25], D: [1.8, 0.1, 0.3], E: [1.6, 0.05, 0.25] },
};
/** Ss = a − b·F0·ag within its limits, and Cc = c·Tc*^d. */
const NTC_GROUND = {
  A: { a: 1, b: 0, limits: [1, 1], c: 1, d: 0 },
  B: { a: 1.4, b: 0.4, limits: [1, 1.2], c: 1.1, d: -0.2 },
  C: { a: 1.7, b: 0.6, limits: [1, 1.5], c: 1.05, d: -0.33 },
  D: { a: 2.4, b: 1.5, limits: [0.9, 1.8], c: 1.25, d: -0.5 },
  E: { a: 2, b: 1.1, limits: [1, 1.6], c: 1.15, d: -0.4 },
};
const NTC_TOPOGRAPHY = { T1: 1, T2: 1.2, T3: 1.2, T4: 1.4 };
const VERTICAL = { TB_s: 0.05, TC_s: 0.15, TD_s: 1 };
const TE_S = { A: 4.5, B: 5, C: 6, D: 6, E: 6 };
const TF_S = 10;

export function ec8Corners({ type, ground, ag_g, ...annex }: TargetFile, isVertical: boolean): Corners {
  if (isVertical) return { A_g: (type === 1 ? 0.9 : 0.45) * ag_g, F: 3, ...VERTICAL };
  const [S, TB_s, TC_s] = EC8_GROUND[type][ground];
  return {
    A_g: ag_g * (annex.S ?? S),
    F: 2.5,
    TB_s: annex.TB_s ?? TB_s,
    TC_s: annex.TC_s ?? TC_s,
    TD_s: annex.TD_s ?? (type === 1 ? 2 : 1.2),
    TE_s: type === 1 ? TE_S[ground] : undefined,
  };
}

export function ntcCorners(file: TargetFile, isVertical: boolean): Corners {
  const { ag_g, F0, Tc_star_s, ground, topography = 'T1', St = NTC_TOPOGRAPHY[topography] } = file;
  if (isVertical) {
    const F = 1.35 * F0 * Math.sqrt(ag_g);
    // The decree's first branch has F0 where one expects Fv.
    return { A_g: ag_g * St, F, ...VERTICAL, start_g: (ag_g * St * F) / F0 };
  }
  const { a, b, limits, c, d } = NTC_GROUND[ground];
  const Ss = Math.min(limits[1], Math.max(limits[0], a - b * F0 * ag_g));
  const TC_s = c * Tc_star_s ** (1 + d);
  return { A_g: ag_g * Ss * St, F: F0, TB_s: TC_s / 3, TC_s, TD_s: 4 * ag_g + 1.6, TE_s: TE_S[ground] };
}

export function europeanShape({ A_g, F, TB_s, TC_s, TD_s, TE_s, start_g = A_g }: Corners, damping_pct: number): Shape {
  const gain = F * Math.max(0.55, Math.sqrt(10 / (5 + damping_pct)));
  return {
    span_s: [0, TE_s ? Infinity : 4],
    sa_g(T) {
      if (T < TB_s) return start_g + ((A_g * gain - start_g) * T) / TB_s;
      if (!TE_s || T <= TE_s) return A_g * gain * Math.min(1, TC_s / T, (TC_s * TD_s) / T ** 2);
      // From the displacement spectrum, EN 1998-1 Annex A.
      const fall = Math.min(1, (T - TE_s) / (TF_S - TE_s));
      return 0.025 * A_g * TC_s * TD_s * (gain + (1 - gain) * fall) * ((2 * Math.PI) / T) ** 2;
    },
  };
}

/** The two-period spectrum of ASCE 7 (11.4). */
export function asceShape({ SDS_g, SD1_g, TL_s, level = 'MCER' }: TargetFile): Shape {
  const T0_s = (0.2 * SD1_g) / SDS_g;
  const design_g = (T: number) =>
    T < T0_s ? SDS_g * (0.4 + (0.6 * T) / T0_s) : Math.min(SDS_g, SD1_g / T, (SD1_g * TL_s) / T ** 2);
  return { span_s: [0, Infinity], sa_g: (T) => (level === 'MCER' ? 1.5 : 1) * design_g(T) };
}

/** Between two ordinates, along a line in logarithms; from period 0, along a plain line. */
export function between([T1, y1]: readonly number[], [T2, y2]: readonly number[], T: number): number {
  if (T === T1 || T === T2) return T === T1 ? y1 : y2;
  return T1 === 0 ? y1 + ((y2 - y1) * T) / T2 : y1 * (y2 / y1) ** (Math.log(T / T1) / Math.log(T2 / T1));
}
