import { horizontals, type Component, type Recording } from '../core/api.js';
import type { Attachment } from '../core/model/components.js';
import { expect } from '../signal/expect.js';
import { husid } from '../signal/husid.js';
import { align, secondsAfter } from './windows.js';

const MAX_SKEW_DEG = 2;
/** Of a component's ∫a² dt, the part that may lie outside the time that both cover. */
const MAX_LOST_ENERGY = 0.01;
/** In steps. */
const MAX_SILENT_SHIFT = 0.1;

export interface Rotatable<C> {
  /** Simultaneous and perpendicular. Missing when the recording has no such two. */
  readonly pair?: readonly [C, C];
  /** For `attach`. */
  readonly warn: Attachment['warn'];
}

/** The two horizontals, cut to the time they share. `prepare` sees each one whole. */
export function rotatablePair<C extends Component>(recording: Recording, prepare: (one: Component) => C): Rotatable<C> {
  expect.recording({ recording });
  const both = horizontals(recording);
  const names = both.map(({ channel }) => channel).join(' and ');
  const without = (cause: string) => ({ warn: { 'no-rotd': `no RotD values: ${names} ${cause}` } });
  if (both.length < 2) return { warn: {} };
  if (both.length > 2) return without('could all be horizontal, as their files give no vertical');

  const [first, second] = both;
  const warn: Record<string, string> = {};
  if (first.azimuth_deg === undefined || second.azimuth_deg === undefined)
    warn['azimuths-unknown'] = `RotD values take ${names} to be perpendicular: their azimuths are not known`;
  else if (Math.abs((Math.abs(first.azimuth_deg - second.azimuth_deg) % 180) - 90) > MAX_SKEW_DEG)
    return without(`are not perpendicular (azimuths ${first.azimuth_deg}° and ${second.azimuth_deg}°)`);

  const pair = align(both.map(prepare)) as [C, C] | undefined;
  if (!pair) return without('differ in sampling rate, or share no time');
  const energyOf = ({ acc, dt_s }: Component) => husid(acc, dt_s).energy;
  const lost = Math.max(...pair.map((cut, i) => (cut.acc === both[i].acc ? 0 : 1 - energyOf(cut) / energyOf(both[i]))));
  if (lost > MAX_LOST_ENERGY)
    return without(`cover different times: ${(100 * lost).toFixed(1)}% of the energy of one lies outside the other`);

  const shift = Math.abs(secondsAfter(...pair)) / first.dt_s;
  if (shift > MAX_SILENT_SHIFT)
    warn['rotd-samples-apart'] =
      `RotD values pair the nearest samples of ${names}, which are ${shift.toFixed(2)} of a step apart`;
  return { pair, warn };
}
