import { show } from '../archive/differences.js';
import type { Override } from '../core/trail/override.js';

/** One entry of a recording's history, in one line. */
export function describeOverride(override: Override): string {
  const { channel, set = {}, labels = {}, decision, clear, undo, reason, analyst, time } = override;
  const choices = [
    decision ?? [],
    Object.entries(set).flatMap(([step, values]) =>
      Object.entries(values).map(([name, value]) => `${step}.${name} = ${show(value)}`),
    ),
    Object.entries(labels).map(([name, value]) => `${name} is ${value}`),
    clear?.length ? `takes back ${clear.join(', ')}` : [],
    undo ? `undoes the decision of ${undo}` : [],
  ].flat();
  const who = [analyst ? `, by ${analyst}` : '', time ? `, at ${time}` : ''].join('');
  return `${channel ?? 'all components'}: ${choices.join(', ') || 'a note'}${reason ? ` (reason: ${reason})` : ''}${who}`;
}
