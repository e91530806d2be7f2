/** The mean, spread and correlation of pairs that come one at a time, by Welford's updates. */
export class Moments {
  count = 0;
  private meanX = 0;
  private meanY = 0;
  private xx = 0;
  private yy = 0;
  private xy = 0;

  /** A pair with a missing or infinite value is passed over. */
  add(x = NaN, y = 0): void {
    if (!Number.isFinite(x + y)) return;
    const [dx, dy] = [x - this.meanX, y - this.meanY];
    this.count++;
    this.meanX += dx / this.count;
    this.meanY += dy / this.count;
    this.xx += dx * (x - this.meanX);
    this.yy += dy * (y - this.meanY);
    this.xy += dx * (y - this.meanY);
  }

  /** Of x. NaN of nothing. */
  get mean(): number {
    return this.count > 0 ? this.meanX : NaN;
  }

  /** The sample standard deviation of x. NaN under two values. */
  get deviation(): number {
    return this.count > 1 ? Math.sqrt(this.xx / (this.count - 1)) : NaN;
  }

  /** Pearson's r. NaN under three pairs, as any two lie on a line. */
  get correlation(): number {
    return this.count > 2 ? this.xy / Math.sqrt(this.xx * this.yy) : NaN;
  }
}
