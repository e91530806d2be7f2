// The Daubechies wavelet db4, and the search for its largest coefficient. Scales and positions are in samples.

/** The scaling filter. */
const H = [
  0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.02798376941685985, -0.1870348117190931,
  0.03084138183556076, 0.0328830116668852, -0.01059740178506903,
];
const PER_UNIT = 1024;
const HALF_SUPPORT = 3.5;

/** The search samples each scale this often, and draws its wavelet with at least this many flat steps. */
const POSITIONS_PER_SCALE = 8;
const STEPS_PER_SCALE = 16;
/** Scales this close, as a ratio, have their peaks in the same places, and are scanned as one. */
const BAND_RATIO = 1.04;
/** A peak is followed up if its squared coefficient is this share of the best: on the grid, then at its summit. */
const NEAR_ON_GRID = 0.75;
const NEAR_AT_SUMMIT = 0.95;

export type Span = readonly [first: number, last: number];

export interface Peak {
  readonly at: number;
  readonly value: number;
}

let table: Float64Array | undefined;

function cascade(): Float64Array {
  let psi = Float64Array.from(H, (_, k) => Math.SQRT2 * (-1) ** k * H[7 - k]);
  for (let level = 0; level < 9; level++) {
    const finer = new Float64Array(2 * psi.length + 6);
    psi.forEach((value, i) => H.forEach((h, k) => (finer[2 * i + k] += Math.SQRT2 * h * value)));
    psi = finer;
  }
  const padded = new Float64Array(7 * PER_UNIT + 2);
  padded.set(psi, 1);
  return padded;
}

/** The wavelet of unit energy, from `reach(scale)` samples before its centre; as means of `width` samples if above 1. */
export function wavelet(scale: number, width = 1): Float64Array {
  const psi = (table ??= cascade());
  const half = reach(scale);
  const samples = new Float64Array(Math.floor((2 * half + 1) / width));
  const [start, step] = [(((width - 1) / 2 - half) / scale + HALF_SUPPORT) * PER_UNIT, (width * PER_UNIT) / scale];
  const gain = 1 / Math.sqrt(scale);
  for (let k = 0; k < samples.length; k++) {
    const x = start + k * step;
    const i = x | 0;
    samples[k] = gain * (psi[i] + (x - i) * (psi[i + 1] - psi[i]));
  }
  return samples;
}

export const reach = (scale: number): number => Math.floor(HALF_SUPPORT * scale);

/** Of a wavelet centred on sample `at`. The trace is zero outside the record. */
export function coefficient(trace: Float64Array, shape: Float64Array, at: number): number {
  const start = at - (shape.length >> 1);
  const end = Math.min(shape.length, trace.length - start);
  let sum = 0;
  for (let k = Math.max(0, -start); k < end; k++) sum += shape[k] * trace[start + k];
  return sum;
}

/** The local maxima of a smooth function among every `stride`-th sample and the span's ends. */
export function gridPeaks(valueAt: (at: number) => number, [first, last]: Span, stride: number): Peak[] {
  const peaks: Peak[] = [];
  let [before, at, value] = [0, first, valueAt(first)];
  for (;;) {
    const next = Math.min(at + stride, last);
    const after = next > at ? valueAt(next) : 0;
    if (value > before && value >= after) peaks.push({ at, value });
    if (next === at) return peaks;
    before = value;
    value = after;
    at = next;
  }
}

/** Walks uphill in ever shorter steps, to the sample. */
export function climb(valueAt: (at: number) => number, from: number, [first, last]: Span, stride: number): Peak {
  let best = { at: from, value: valueAt(from) };
  for (let step = Math.max(1, stride >> 1); step > 0; step >>= 1) {
    for (const direction of [step, -step]) {
      const start = best.at;
      for (;;) {
        const at = Math.min(Math.max(best.at + direction, first), last);
        const value = at === best.at ? 0 : valueAt(at);
        if (value <= best.value) break;
        best = { at, value };
      }
      if (best.at !== start) break;
    }
  }
  return best;
}

export function highest<T extends Peak>(peaks: readonly T[]): T | undefined {
  return peaks.reduce<T | undefined>((best, peak) => (best && best.value >= peak.value ? best : peak), undefined);
}

function bandsOf(scales: readonly number[]): number[][] {
  const bands: number[][] = [];
  for (const scale of scales) {
    const band = bands.at(-1);
    if (band && scale <= BAND_RATIO * band[0]) band.push(scale);
    else bands.push([scale]);
  }
  return bands;
}

/**
 * Finds the scale and the position at which the squared coefficients of some traces have their largest sum, without
 * the whole transform. A stepped wavelet on running sums costs the same at any scale, and shortlists the peaks;
 * the true wavelet decides between them. Stretches with too little energy to hold a rival are passed over.
 */
export class WaveletSearch {
  private readonly sums: Float64Array[];
  /** Of all traces, before each sample. */
  private readonly energy: Float64Array;

  constructor(private readonly traces: readonly Float64Array[]) {
    const energy = (this.energy = new Float64Array(traces[0].length + 1));
    this.sums = traces.map((trace) => {
      const sums = new Float64Array(trace.length + 1);
      for (let i = 0, squares = 0; i < trace.length; i++) {
        sums[i + 1] = sums[i] + trace[i];
        energy[i + 1] += squares += trace[i] * trace[i];
      }
      return sums;
    });
  }

  /** `scales` ascend. Undefined if every coefficient is zero. */
  strongest(scales: readonly number[], spans: readonly Span[]): (Peak & { scale: number }) | undefined {
    const { energy } = this;
    const count = energy.length - 1;
    let best = 0;
    const shortlist = [];
    // The long scales are the cheap ones, and set the bar for the rest.
    for (const band of bandsOf(scales).reverse()) {
      const scale = band[band.length >> 1];
      const [rough, half] = [this.roughPower(scale), reach(scale)];
      const stride = Math.ceil(scale / POSITIONS_PER_SCALE);
      const pruned = (at: number) => {
        // By Cauchy and Schwarz, a squared coefficient is at most the energy under its wavelet.
        const bound = energy[Math.min(count, at + half + 1)] - energy[Math.max(0, at - half)];
        if (bound <= NEAR_ON_GRID * best) return 0;
        const value = rough(at);
        if (value > best) best = value;
        return value;
      };
      for (const span of spans)
        for (const peak of gridPeaks(pruned, span, stride))
          if (peak.value >= NEAR_ON_GRID * best) shortlist.push({ ...peak, band, span, stride });
    }
    const summits = shortlist
      .filter(({ value }) => value >= NEAR_ON_GRID * best)
      .flatMap(({ at, band, span, stride }) =>
        band.map((scale) => ({ scale, span, ...climb(this.roughPower(scale), at, span, stride) })),
      );
    const bar = NEAR_AT_SUMMIT * (highest(summits)?.value ?? 0);
    return highest(
      summits
        .filter(({ value }) => value >= bar)
        .map(({ scale, at, span }) => ({ scale, ...climb(this.power(scale), at, span, scale >> 7) })),
    );
  }

  private power(scale: number): (at: number) => number {
    const shape = wavelet(scale);
    return (at) => this.traces.reduce((sum, trace) => sum + coefficient(trace, shape, at) ** 2, 0);
  }

  private roughPower(scale: number): (at: number) => number {
    const width = Math.max(1, Math.floor(scale / STEPS_PER_SCALE));
    const [steps, half, count] = [wavelet(scale, width), reach(scale), this.energy.length - 1];
    return (at) => {
      let power = 0;
      for (const sums of this.sums) {
        let edge = at - half;
        let before = sums[Math.max(0, edge)];
        let sum = 0;
        for (let k = 0; k < steps.length; k++) {
          edge += width;
          const after = sums[edge < 0 ? 0 : edge > count ? count : edge];
          sum += steps[k] * (after - before);
          before = after;
        }
        power += sum * sum;
      }
      return power;
    };
  }
}
