import type { Outcome } from '../../../core/api.js';
import { startOf } from '../charts/clock.js';

/** The shaking is taken to last from 1% to 99% of the energy, with these margins for the first arrivals and the coda. */
const [SHARE, BEFORE_S, AFTER_S] = [0.01, 5, 2];
/** A record that is all noise has no end to its shaking. */
const MOST_SAMPLES = 60_000;

/** When any channel shakes strongly, in what the first branch has kept, or else in the input. Gaps count as still. */
export function strongShaking({ input, branches }: Outcome): [from_s: number, to_s: number] {
  const kept = branches.map(({ recording }) => recording).find(({ components }) => components.length > 0);
  const spans = (kept ?? input).components.map((component) => {
    const { acc, dt_s } = component;
    let [sum, count] = [0, 0];
    for (let i = 0; i < acc.length; i++) {
      if (Number.isNaN(acc[i])) continue;
      sum += acc[i];
      count++;
    }
    const level = sum / count;
    let total = 0;
    for (let i = 0; i < acc.length; i++) total += (acc[i] - level) ** 2 || 0;
    let [first, last] = [0, acc.length - 1];
    for (let energy = 0; first < last && energy < SHARE * total; first++) energy += (acc[first] - level) ** 2 || 0;
    for (let energy = 0; first < last && energy < SHARE * total; last--) energy += (acc[last] - level) ** 2 || 0;
    const start_s = startOf(input, component);
    return [start_s + first * dt_s - BEFORE_S, start_s + Math.min(last, first + MOST_SAMPLES) * dt_s + AFTER_S];
  });
  return [Math.min(...spans.map(([from]) => from)), Math.max(...spans.map(([, to]) => to))];
}
