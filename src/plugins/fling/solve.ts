import { isVertical, type Component } from '../../core/api.js';
import { butterworth, findTiming } from '../../signal/index.js';
import { align } from '../../toolkit/index.js';
import type { GnssOffset } from './constraint.js';
import { estimateOffsets, type Estimate } from './model/estimate.js';
import { scenesOf, type Scene } from './model/scene.js';
import { obstacleOf, type Obstacle } from './obstacle.js';
import { LOWPASS_ORDER } from './options.js';

export const MIN_SAMPLES = 100;
export const MIN_LENGTH_S = 2;
const MAX_GROUP = 6;

/** A component, cut to the time that it shares with its group. */
export interface Member {
  readonly input: Component;
  readonly scene: Scene;
  /** The corner that was used, or 0. */
  readonly lowpass_hz: number;
  readonly obstacle?: Obstacle;
}

export interface Solution extends Member {
  readonly gnss?: GnssOffset;
  readonly estimate: Estimate;
  /** From the record alone. */
  readonly alone: Estimate;
  /** The offset at right angles in the horizontal plane, of which an error in azimuth lets in a part. */
  readonly across_cm: number;
}

/** Components that share their rate and most of their time are solved together. Those too short are left out. */
export function groupsOf(components: readonly Component[], lowpass_hz: number): Member[][] {
  const together = components.length <= MAX_GROUP && membersOf(components, lowpass_hz);
  return together
    ? [together]
    : components.map((one) => membersOf([one], lowpass_hz)).filter((group) => group !== undefined);
}

function membersOf(components: readonly Component[], asked_hz: number): Member[] | undefined {
  const aligned = align(components);
  if (!aligned?.length) return undefined;
  const [{ acc, dt_s }] = aligned;
  const needed = Math.max(MIN_SAMPLES, MIN_LENGTH_S / dt_s, ...components.map((other) => 0.9 * other.acc.length));
  if (acc.length < needed) return undefined;
  const samples = aligned.map((component) => component.acc);
  const nyquist_hz = Number((0.5 / dt_s).toPrecision(12));
  const lowpass_hz = asked_hz < nyquist_hz ? asked_hz : (4 * nyquist_hz) / 5;
  const lowpass = lowpass_hz ? butterworth('lowpass', LOWPASS_ORDER, lowpass_hz, dt_s) : [];
  // Also within a window that was given: the model has one shock, and too few blocks to follow a long tail.
  const scenes = scenesOf(samples, dt_s, findTiming(samples, dt_s), lowpass);
  return scenes.map((scene, i) => ({ input: aligned[i], scene, lowpass_hz, obstacle: obstacleOf(aligned[i], scene) }));
}

export function solve(
  group: readonly Member[],
  gnssByChannel: ReadonlyMap<string, GnssOffset | undefined>,
): Solution[] {
  const scenes = group.map(({ scene }) => scene);
  const constraints = group.map(({ input, obstacle }) => {
    const gnss = gnssByChannel.get(input.channel);
    // A record that cannot give its offset has no say in it.
    return gnss && obstacle ? { ...gnss, sigma: gnss.sigma / 100 } : gnss;
  });
  const alone = estimateOffsets(scenes);
  const estimates = constraints.some(Boolean) ? estimateOffsets(scenes, constraints) : alone;
  return group.map((member, i) => {
    const { input } = member;
    const partner = group.findIndex(
      ({ input: other }) => other !== input && !isVertical(other) && !other.derived === !input.derived,
    );
    const across_cm = isVertical(input) || partner < 0 ? 0 : alone[partner].offset;
    const gnss = gnssByChannel.get(input.channel);
    return { ...member, gnss, estimate: (gnss ? estimates : alone)[i], alone: alone[i], across_cm };
  });
}
