/** A quantity that is never negative, spread over time in equal steps and kept as its running total. */
export class Profile {
  readonly total: number;
  private readonly sums: Float64Array;

  constructor(
    values: ArrayLike<number>,
    private readonly start_s: number,
    private readonly step_s: number,
  ) {
    this.sums = new Float64Array(values.length + 1);
    for (let i = 0; i < values.length; i++) this.sums[i + 1] = this.sums[i] + values[i] * step_s;
    this.total = this.sums[values.length];
  }

  /** Samples a function at the middles of steps no longer than `step_s`. */
  static of(value: (time_s: number) => number, from_s: number, to_s: number, step_s: number): Profile {
    const count = Math.max(1, Math.ceil((to_s - from_s) / step_s));
    const step = (to_s - from_s) / count;
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = value(from_s + (i + 0.5) * step);
    return new Profile(values, from_s, step);
  }

  upTo(time_s: number): number {
    const { sums } = this;
    const position = Math.max(0, (time_s - this.start_s) / this.step_s);
    const i = Math.floor(position);
    return i >= sums.length - 1 ? this.total : sums[i] + (position - i) * (sums[i + 1] - sums[i]);
  }

  between(from_s: number, to_s: number): number {
    return Math.max(0, this.upTo(to_s) - this.upTo(from_s));
  }

  /** The mean over the part of a span that the profile covers. */
  mean(from_s: number, to_s: number): number {
    const end_s = this.start_s + (this.sums.length - 1) * this.step_s;
    const span_s = Math.min(to_s, end_s) - Math.max(from_s, this.start_s);
    return span_s > 0 ? this.between(from_s, to_s) / span_s : 0;
  }

  /** When the running total reaches a fraction of the whole, or of what lies between two times. */
  timeOf(fraction: number, from_s = -Infinity, to_s = Infinity): number {
    const { sums } = this;
    const target = this.upTo(from_s) + fraction * this.between(from_s, to_s);
    let [low, high] = [0, sums.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (sums[middle] < target) low = middle;
      else high = middle;
    }
    return this.start_s + (low + ((target - sums[low]) / (sums[high] - sums[low]) || 0)) * this.step_s;
  }
}
