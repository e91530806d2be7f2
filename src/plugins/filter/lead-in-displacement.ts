import type { Component } from '../../core/api.js';
import { applyBiquads, butterworth, peak, removeLine, taper, trapezoids } from '../../signal/index.js';

/** Displacement needs no finer step, in s. */
const COARSE_S = 0.1;
const TAPER = 0.05;

/**
 * For any high-pass corner, the largest displacement before the sample `arrival`, over the largest of all. An acausal
 * filter spreads tilt, fling and long-period noise into that time, when the ground was at rest.
 */
export function leadInDisplacement({ acc, dt_s }: Component, arrival: number): (corner_hz: number) => number {
  const factor = Math.max(1, Math.floor(COARSE_S / dt_s));
  const step_s = factor * dt_s;
  const coarse = new Float64Array(Math.floor(acc.length / factor) + 1);
  // Each sample is shared between its two coarse neighbours, which keeps both integrals.
  for (let i = 0; i < (coarse.length - 1) * factor; i++) {
    const k = Math.floor(i / factor);
    const part = i / factor - k;
    coarse[k] += (1 - part) * (acc[i] - acc[0]);
    coarse[k + 1] += part * (acc[i] - acc[0]);
  }
  const inner = coarse.subarray(1, -1);
  const width = Math.round(TAPER * inner.length);
  const ready = taper(removeLine(inner), width, width);
  return (corner_hz) => {
    const pad = Math.round(3 / corner_hz / step_s);
    const padded = new Float64Array(ready.length + 2 * pad);
    padded.set(ready, pad);
    const filtered = applyBiquads(padded, butterworth('highpass', 2, corner_hz, step_s), true);
    const dis = trapezoids(trapezoids(filtered, step_s), step_s).subarray(pad, pad + ready.length);
    return peak(dis.subarray(0, Math.floor(arrival / factor) - 1)) / peak(dis);
  };
}
