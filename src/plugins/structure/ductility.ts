import { LANES, type BilinearBank, type BilinearResponse } from './bilinear.js';

export interface Yielding extends BilinearResponse {
  /** R: the elastic peak over the yield displacement. */
  readonly reduction: number;
  readonly ductility: number;
}

/** The scan raises R by this factor, so it can miss only a pair of roots that lie closer together. */
const SCAN_FACTOR = 1.01;
const MAX_REDUCTION = 1000;
/** Each narrows the bracket ninefold, from 1% to under 2e-5. */
const NARROWINGS = 3;

/** Oscillators of one period, at these values of R. */
export function atStrengths(
  bank: BilinearBank,
  period_s: number,
  elastic_cm: number,
  reductions: readonly number[],
): Yielding[] {
  return bank
    .respond(reductions.map((reduction) => ({ period_s, yield_cm: elastic_cm / reduction })))
    .map((one, i) => ({ ...one, reduction: reductions[i], ductility: (one.peak_cm * reductions[i]) / elastic_cm }));
}

/** For each ductility, the strongest oscillator that reaches it: ductility does not always grow as strength falls. */
export function atDuctilities(
  bank: BilinearBank,
  period_s: number,
  elastic_cm: number,
  ductilities: readonly number[],
): Yielding[] {
  const tryEach = (reductionOf: (lane: number) => number) =>
    atStrengths(
      bank,
      period_s,
      elastic_cm,
      Array.from({ length: LANES }, (_, lane) => reductionOf(lane)),
    );
  const scanned: Yielding[] = [];
  return ductilities.map((wanted) => {
    const reaches = ({ ductility }: Yielding) => ductility >= wanted;
    while (!scanned.some(reaches)) {
      if (SCAN_FACTOR ** scanned.length > MAX_REDUCTION)
        throw new Error(`no strength gives a ductility of ${wanted} at ${period_s} s, up to R = ${MAX_REDUCTION}`);
      scanned.push(...tryEach((lane) => SCAN_FACTOR ** (scanned.length + lane)));
    }
    const first = scanned.findIndex(reaches);
    let [below, above] = [scanned[Math.max(0, first - 1)], scanned[first]];
    for (let round = 0; round < NARROWINGS; round++) {
      const width = above.reduction - below.reduction;
      const tried = [below, ...tryEach((lane) => below.reduction + (width * (lane + 1)) / (LANES + 1)), above];
      const at = Math.max(1, tried.findIndex(reaches));
      [below, above] = [tried[at - 1], tried[at]];
    }
    return above;
  });
}
