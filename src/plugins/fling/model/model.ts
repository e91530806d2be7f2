import { Profile } from '../../../signal/index.js';
import { distortionsOf } from './distortions.js';
import { blend, fadingStep, pulses, ramp, scatter, shaking, step, waves } from './kernels.js';
import type { Scene } from './scene.js';
import { manyOf, termsOf, type Episode, type Spread } from './term.js';

export interface Model {
  readonly spreads: readonly Spread[];
  readonly episodes: readonly Episode[];
}

/** Brief shaking does not rule out a fling of this many seconds. */
const MIN_RUPTURE_S = 6;

/** The raw displacement as fling, shaking and the errors of the sensor. */
export function modelOf(scene: Scene): Model {
  const parts = [flingOf(scene), shakingOf(scene), tiltOf(scene), noiseOf(scene)];
  return { spreads: parts.flatMap((part) => part.spreads), episodes: parts.flatMap((part) => part.episodes) };
}

function flingOf(scene: Scene): Model {
  const { blocks, timing, short, long } = scene;
  const { onset_s, t5_s, t95_s, end_s, duration_s } = timing;
  const rupture_s = Math.max(duration_s, t95_s - onset_s, MIN_RUPTURE_S);
  const profileOf = (value: (time_s: number) => number) =>
    Profile.of(value, onset_s, Math.min(end_s, t95_s + rupture_s), duration_s / 40);
  const motion = (t: number) => short.power(t, t) + long.power(t, t);
  // The static field arrives with the direct waves, so it is mostly over before the coda is.
  const early = (t: number) => 0.02 + 1 / (1 + (Math.max(0, t - t5_s) / (0.8 * duration_s)) ** 4);
  const when = profileOf((t) => motion(t) ** 0.7 * early(t));
  // A slow fling begins during the shaking too, and outlasts it.
  const around = (time_s: number, span_s: number) => {
    const from_s = Math.max(Math.min(onset_s, time_s), time_s - Math.min(span_s, 0.7 * duration_s) / 2);
    return ramp(blocks, from_s, from_s + Math.min(span_s, 0.7 * (end_s - from_s)));
  };
  const creep = manyOf(scene, when.between.bind(when), (t) => around(t, duration_s / 2));
  // From an eighth of the rupture to all of it, and now and then to three times as long.
  const riseOf = (v: number) => 0.12 * rupture_s * Math.exp(2.3 * v + 1.1 * v ** 6);
  const { spread, episode } = termsOf('ground', Math.sqrt(profileOf(motion).total / duration_s));
  return {
    spreads: [spread('creep', creep)],
    episodes: [episode('slip', 2, (u) => around(when.timeOf(u[0]), riseOf(u[1])))],
  };
}

function shakingOf({ blocks, timing, short, long }: Scene): Model {
  const { t5_s, t95_s, duration_s } = timing;
  const steady = { ...short, power: () => short.power(t5_s, t95_s) };
  const { spread } = termsOf('ground', 1);
  const spreads = [
    spread('shortWaves', shaking(blocks, short, waves(0.4 * short.scale_s))),
    spread('longWaves', shaking(blocks, long, waves(0.5 * long.scale_s))),
    spread('pulses', shaking(blocks, long, pulses(0.3 * duration_s))),
    spread('ambient', shaking(blocks, steady, waves(0.15 * duration_s))),
  ];
  return { spreads, episodes: [] };
}

/** Errors that the shaking causes, and that are therefore as likely at any time as it is strong. */
function tiltOf(scene: Scene): Model {
  const { blocks, timing, pga } = scene;
  const { power, onset_s, end_s, duration_s } = timing;
  const step_s = duration_s / 40;
  const when = Profile.of((t) => power.mean(t - step_s, t + step_s), onset_s, end_s, step_s);
  const steps = (order: 1 | 2) => manyOf(scene, when.between.bind(when), (t) => step(blocks, order, t));
  const sudden = (u: readonly number[]) => step(blocks, 2, when.timeOf(u[0]));
  // It decays over 1 s to 50 s, and about one time in four leaves nothing.
  const recovering = (u: readonly number[]) =>
    fadingStep(blocks, when.timeOf(u[0]), Math.exp(3.9 * u[1]), Math.max(0, 1.3 * u[2] - 0.3));
  const { square, odd, growth } = distortionsOf(scene);
  const { spread, episode } = termsOf('sensor', pga);
  return {
    spreads: [spread('settling', steps(2)), termsOf('sensor', pga * duration_s).spread('rocking', steps(1))],
    episodes: [
      episode('tilt', 1, sudden),
      episode('secondTilt', 1, sudden),
      episode('recovery', 3, recovering),
      episode('growth', 1, (u) => blend(growth, u[0])),
      episode('rectification', 0, () => square),
      episode('compression', 1, (u) => blend(odd, u[0])),
    ],
  };
}

function noiseOf(scene: Scene): Model {
  const { blocks, timing, pga, start_s } = scene;
  const { end_s, leadLevel } = timing;
  const walk = (order: 1 | 2) =>
    manyOf(
      scene,
      (from, to) => to - from,
      (t) => step(blocks, order, t),
    );
  const noise = pga * Math.max(1e-6, Math.min(1e-3, leadLevel));
  const { spread } = termsOf('sensor', noise * Math.sqrt(end_s - start_s));
  // The level that was taken off is only a guess, and the ground need not have been at rest at the first sample.
  const unknown = scatter(([0, 1, 2] as const).map((order) => step(blocks, order, start_s)));
  const start = termsOf('sensor', pga * Math.max(1e-5, leadLevel)).spread('start', unknown);
  return { spreads: [spread('drift', walk(2)), spread('hiss', walk(1)), start], episodes: [] };
}
