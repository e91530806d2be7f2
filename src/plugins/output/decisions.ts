// What the tables and the report say of an analyst's decisions.
import { inForce, type Override } from '../../core/api.js';

export const chooses = ({ set, labels, decision }: Override): boolean => Boolean(set ?? labels ?? decision);

/** The decisions that still bear on a channel, oldest first. */
export function decisionsOn(history: readonly Override[], channel: string): Override[] {
  const own = inForce(history).filter((entry) => (entry.channel ?? channel) === channel);
  const hasVerdict = own.some((entry) => entry.channel !== undefined && entry.decision);
  // A channel's own verdict outranks its recording's.
  return own
    .map((entry) => (hasVerdict && entry.channel === undefined ? { ...entry, decision: undefined } : entry))
    .filter(chooses);
}

export const verdictOn = (history: readonly Override[], channel: string): Override['decision'] =>
  decisionsOn(history, channel).find(({ decision }) => decision)?.decision;

/** The verdicts on a recording's channels, in a word or two. */
export function verdictOf(history: readonly Override[], channels: readonly string[]) {
  const verdicts = channels.map((channel) => verdictOn(history, channel));
  if (!verdicts.some(Boolean)) return undefined;
  if (!verdicts.every(Boolean)) return 'partly judged';
  return !verdicts.includes('reject') ? 'accepted' : verdicts.includes('accept') ? 'partly rejected' : 'rejected';
}
