import { inForce, type Outcome, type Override } from '../../../core/api.js';
import { isInstant, startOf, tidy } from '../charts/clock.js';
import { chooses } from '../decisions.js';
import type { DecisionView } from './data.js';

/** An analyst's decisions in words, oldest first. */
export function historyOf(outcome: Outcome): DecisionView[] {
  const { overrides } = outcome.trail;
  const held = inForce(overrides);
  return overrides.map((entry, i) => {
    const { channel, analyst, time, reason, undo } = entry;
    const isUndone = time !== undefined && overrides.some((other) => other.undo === time);
    const state = isUndone ? 'undone' : chooses(entry) && !chooses(held[i]) ? 'superseded' : undefined;
    const undone = overrides.findIndex((other) => undo !== undefined && other.time === undo);
    const text =
      undo === undefined
        ? textOf(entry, held[i], outcome)
        : `undid ${undone < 0 ? 'a decision that was deleted' : `no. ${undone + 1}`}`;
    return { channel, text, analyst, time, reason, state };
  });
}

function textOf({ set = {}, labels = {}, decision, clear = [] }: Override, held: Override, outcome: Outcome): string {
  const optionText = (step: string, name: string, value: unknown) => {
    if (!isInstant(name) || typeof value !== 'number') return `${name} ${JSON.stringify(value)}`;
    const start_s =
      held.set?.[step]?.[name] === undefined ? undefined : startOfInstant(outcome, name, value, held.channel);
    const point = name.slice(0, -2).toUpperCase();
    return start_s === undefined
      ? `${point} ${value} s after the cut's start`
      : `${point} at ${tidy(start_s + value)} s`;
  };
  const parts = [
    ...(decision ? [`${decision}ed`] : []),
    ...Object.entries(labels).map(([name, label]) => `${name} ${label}`),
    ...Object.entries(set).map(
      ([step, options]) =>
        `${step} ${Object.entries(options)
          .map(([name, value]) => optionText(step, name, value))
          .join(', ')}`,
    ),
    ...clear.map(
      (name) => `took back ${name === 'all' ? 'every decision' : name === 'decision' ? 'earlier verdicts' : name}`,
    ),
  ];
  return parts.join('; ') || 'a remark';
}

/** Where an instant counts from, if the results that have it agree. */
function startOfInstant(
  { input, branches }: Outcome,
  name: string,
  time_s: number,
  channel?: string,
): number | undefined {
  const starts = branches
    .flatMap(({ recording }) => recording.components)
    .filter(
      (one) => one.channel === (channel ?? one.channel) && Math.abs(one.measures[name]?.value - time_s) <= one.dt_s,
    )
    .map((one) => startOf(input, one));
  return new Set(starts).size === 1 ? starts[0] : undefined;
}
