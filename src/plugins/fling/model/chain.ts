import type { Random } from '../../../signal/index.js';
import type { Family } from './family.js';
import type { Shape } from './kernels.js';
import type { Model } from './model.js';
import { Process, type Constraint, type Gaussian } from './process.js';

/** One component's walk through amplitudes and timings, with the motion itself integrated out. */
export class Chain {
  /** Each term's log amplitude, in standard deviations of its prior: the spreads, then the episodes. */
  readonly levels: Float64Array;
  /** The power to which the likelihood is raised. Below 1, the chain crosses between rival explanations. */
  trust = 1;
  private readonly timings: number[][];
  private readonly shapes: Shape[];
  private readonly scales: Float64Array;
  private readonly spreads: Float64Array;
  private readonly quick: Process;
  private readonly full: Process;
  private likelihood: number;

  constructor(
    private readonly observed: Float64Array,
    private readonly model: Model,
    private readonly random: Random,
    constraint?: Constraint,
  ) {
    const { spreads, episodes } = model;
    const terms = [...spreads, ...episodes];
    this.scales = Float64Array.from(terms, ({ unit, prior }) => (unit * prior.median) ** 2);
    this.spreads = Float64Array.from(terms, ({ prior }) => prior.spread);
    // Errors can mimic a fling more easily than the reverse, so the fling gets a head start.
    this.levels = Float64Array.from(terms, ({ prior }) => (prior.family === 'fling' ? 1 : 0));
    this.timings = episodes.map(({ freedoms }) => Array<number>(freedoms).fill(0.5));
    this.shapes = episodes.map((episode, e) => episode.shape(this.timings[e]));
    [this.quick, this.full] = [[observed.length], [...observed.keys(), observed.length]].map(
      (asked) => new Process(observed, spreads, episodes, asked, constraint),
    );
    this.likelihood = this.load(this.quick);
  }

  /** Proposes a larger or a smaller amplitude for a term. */
  nudge(t: number, family: Family): void {
    const u = 2 * this.random.uniform() - 1;
    const level = this.levels[t] + Math.sign(u) * (0.25 + 1.9 * u * u);
    this.tryLevels(t, level, t, level, family);
  }

  /** Proposes that a term trade places with one of its family, as rival explanations must. */
  swap(s: number, family: Family): void {
    const t = family.members[Math.floor(this.random.uniform() * family.members.length)];
    if (s !== t) this.tryLevels(s, this.levels[t], t, this.levels[s], family);
  }

  /** Proposes another timing for an episode: mostly close by, sometimes anywhere. */
  retime(e: number): void {
    const { random, quick } = this;
    const timing = this.timings[e].map((u) => {
      const moved = u + random.uniform() ** 2 * (random.uniform() - 0.5);
      return moved - Math.floor(moved);
    });
    const shape = this.model.episodes[e].shape(timing);
    quick.setShape(e, shape);
    if (this.accepts(0)) {
      this.timings[e] = timing;
      this.shapes[e] = shape;
    } else quick.setShape(e, this.shapes[e]);
  }

  offset(): Gaussian {
    this.quick.likelihood();
    return this.quick.predict(0);
  }

  /** The ground's mean displacement in each block, then the offset. */
  history(): Gaussian[] {
    this.load(this.full);
    return Array.from({ length: this.observed.length + 1 }, (_, i) => this.full.predict(i));
  }

  private tryLevels(s: number, sLevel: number, t: number, tLevel: number, family: Family): void {
    const sBefore = this.levels[s];
    const tBefore = this.levels[t];
    const refactor = Math.min(s, t) < this.model.spreads.length;
    this.setLevel(s, sLevel);
    if (t !== s) this.setLevel(t, tLevel);
    if (refactor) this.quick.factorize();
    const gain = family.gain();
    if (this.accepts(gain)) return family.settle(gain);
    this.setLevel(s, sBefore);
    if (t !== s) this.setLevel(t, tBefore);
    if (refactor) this.quick.undoFactorize();
  }

  private setLevel(t: number, level: number, process = this.quick): void {
    this.levels[t] = level;
    process.variances[t] = this.scales[t] * Math.exp(2 * this.spreads[t] * level);
  }

  private accepts(priorGain: number): boolean {
    const proposed = this.quick.likelihood();
    const gain = this.trust * (proposed - this.likelihood) + priorGain;
    const accepted = Math.log(this.random.uniform()) < gain || Number.isNaN(this.likelihood);
    if (accepted) this.likelihood = proposed;
    return accepted;
  }

  private load(process: Process): number {
    this.levels.forEach((level, t) => this.setLevel(t, level, process));
    this.shapes.forEach((shape, e) => process.setShape(e, shape));
    process.factorize();
    return process.likelihood();
  }
}
