import { fitLine } from '../signal/statistics.js';

/** The weights of a half-cosine taper, from the end inwards. */
export function ramp(width: number): Float64Array {
  const weights = new Float64Array(width > 1 ? width : 0);
  for (let i = 0; i < weights.length; i++) weights[i] = (1 - Math.cos((Math.PI * i) / (width - 1))) / 2;
  return weights;
}

/**
 * ESM's displacement: two running sums, each less its least-squares line and tapered over `head` and `tail` samples.
 * It works in one array, since allocating one for each operation would take most of the time.
 */
export function settledDisplacement(
  acc: Float64Array,
  dt_s: number,
  head: number,
  tail: number,
  settleVelocity = true,
): Float64Array {
  const samples = acc.slice();
  const rise = ramp(head);
  const fall = tail === head ? rise : ramp(tail);
  for (const settle of [settleVelocity, true]) {
    for (let i = 0, sum = 0; i < samples.length; i++) samples[i] = (sum += samples[i]) * dt_s;
    if (!settle) continue;
    const { intercept, slope } = fitLine(samples);
    for (let i = 0; i < samples.length; i++) samples[i] -= intercept + slope * i;
    for (let i = 0; i < rise.length; i++) samples[i] *= rise[i];
    for (let i = 0; i < fall.length; i++) samples[samples.length - 1 - i] *= fall[i];
  }
  return samples;
}
