import type { Component } from '../../core/api.js';
import { peak } from '../../signal/index.js';
import { withMotion } from '../../toolkit/index.js';

/** PGA in cm/s² and PGV in cm/s, as the `measures` stage finds them. */
export function peaksOf(component: Component): { pga: number; pgv: number } {
  return { pga: peak(component.acc), pgv: peak(withMotion(component).vel) };
}

/** No step has corrected it, so its velocity may be mostly drift. */
export const isUncorrected = ({ history, method, vel, measures }: Component): boolean =>
  history === 'unprocessed' && !method && !vel && !measures.highpass_hz;
