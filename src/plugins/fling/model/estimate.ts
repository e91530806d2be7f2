import { hasTail } from '../../../signal/index.js';
import { momentsOf, quantileOf } from './mixture.js';
import { modelOf } from './model.js';
import type { Constraint, Gaussian } from './process.js';
import { samplePosteriors, type Posterior } from './sampler.js';
import type { Scene } from './scene.js';
import { curveThrough, joined } from './spline.js';

export interface Estimate {
  /** The permanent displacement: the median of an equal mixture of `draws`. */
  readonly offset: number;
  readonly draws: readonly Gaussian[];
  /** The scene's displacement less the baseline. It starts from rest. */
  readonly dis: Float64Array;
  /** How far the baseline is in doubt in each block, as a share of the doubt in the offset. */
  readonly doubt: Float64Array;
}

/** How long the trace is given to leave its first sample, which must be at rest. */
const EASE_S = 2;
const SLOW_BLOCK_S = 2;

/** The components of one recording, each with what GNSS says of it, if anything. */
export function estimateOffsets(
  scenes: readonly Scene[],
  constraints: readonly (Constraint | undefined)[] = [],
): Estimate[] {
  const problems = scenes.map((scene, i) => ({
    observed: scene.observed,
    model: modelOf(scene),
    constraint: constraints[i],
  }));
  return samplePosteriors(problems).map((posterior, i) => summarise(scenes[i], posterior));
}

/** The 90% interval of the offset, with a further independent error of standard deviation `sigma`. */
export function intervalOf({ draws }: Estimate, sigma = 0): [low: number, high: number] {
  const widened = draws.map(({ mean, variance }) => ({ mean, variance: variance + sigma * sigma }));
  return [quantileOf(widened, 0.05), quantileOf(widened, 0.95)];
}

function summarise(scene: Scene, { offsets: draws, histories }: Posterior): Estimate {
  const { observed, blocks, dis: raw, dt_s, start_s } = scene;
  const offset = quantileOf(draws, 0.5);
  const ground = histories[0].map((_, i) => momentsOf(histories.map((history) => history[i])));
  const final = ground[observed.length];
  const doubt = observed.map((_, i) => Math.min(1, Math.sqrt(ground[i].variance / final.variance) || 0));
  // The histories give a mean, and from fewer draws. Moving them where they are in doubt makes them end at the median.
  const errors = observed.map((value, i) => value - ground[i].mean - doubt[i] * (offset - final.mean));
  // Where the ground is never seen at rest, the model takes some of the shaking for error. Only the slow part is removed.
  const least_s = Math.min(SLOW_BLOCK_S, (raw.length * dt_s) / 8);
  const baseline = hasTail(scene.timing)
    ? curveThrough(blocks, errors)
    : curveThrough(...joined(blocks, errors, least_s));
  const dis = new Float64Array(raw.length);
  for (let i = 0; i < raw.length; i++) dis[i] = raw[i] - baseline(start_s + i * dt_s);
  const [position, speed] = [dis[0], dis[1] - dis[0]];
  const ease = Math.min(EASE_S / dt_s, dis.length);
  for (let i = 0; i < ease; i++) dis[i] -= ((position + speed * i) * (1 + Math.cos((Math.PI * i) / ease))) / 2;
  return { offset, draws, dis, doubt };
}
