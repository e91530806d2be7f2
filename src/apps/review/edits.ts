import type { Outcome, Override } from '../../core/api.js';
import { choicesOf, inForce } from '../../core/trail/override.js';
import { isInstant, spanOf, startOf, tidy } from '../../plugins/output/charts/clock.js';
import type { Knob, Knobs } from './knobs.js';
import type { Edit } from './protocol.js';
import { Refusal } from './refusal.js';
import { allGiven, cutOf, givenFor, zeroOf } from './settings.js';

type Of<Kind> = Extract<Edit, { kind: Kind }>;
export type Decision = Exclude<Edit, Of<'undo' | 'explain'>>;
export type Entry = Omit<Override, 'record'>;

const pointName = ({ name }: Knob) => name.slice(0, 2).toUpperCase();

/**
 * The entries that an edit adds to a recording's history; none if it changes nothing. `outcome` has the points and the
 * cut where the analyst saw them.
 */
export function entriesFor(edit: Decision, history: readonly Override[], outcome: Outcome, knobs: Knobs): Entry[] {
  const { input } = outcome;
  if ('channel' in edit && !input.components.some(({ channel }) => channel === edit.channel))
    throw new Refusal(400, `${input.id} has no recorded channel ${edit.channel}`);
  const held = inForce(history);
  switch (edit.kind) {
    case 'cut':
      return cut(edit, outcome, knobs);
    case 'tune':
      return tune(edit, outcome, knobs);
    case 'judge': {
      const { channel, decision } = edit;
      // A channel's own acceptance would outrank the rejection of the whole.
      const outranks =
        decision === 'reject' && !channel && held.some((one) => one.channel && one.decision === 'accept');
      return [{ channel, decision, clear: outranks ? ['decision'] : undefined }];
    }
    case 'label': {
      const { name, value } = edit;
      if (value !== null && !knobs.labels[name]?.includes(value))
        throw new Refusal(400, `this pipeline has no label ${name} with the value ${value}`);
      const clear = held.some((one) => one.labels?.[name] && (one.channel ?? value === null)) ? [name] : undefined;
      return value === null ? (clear ? [{ clear }] : []) : [{ labels: { [name]: value }, clear }];
    }
    case 'reset':
      return held.some((one) => choicesOf(one).length > 0) ? [{ clear: ['all'] }] : [];
  }
}

function cut(edit: Of<'cut'>, outcome: Outcome, knobs: Knobs): Entry[] {
  const { input, trail } = outcome;
  if (knobs.cuts.length === 0) throw new Refusal(400, 'this pipeline has no cut step');
  const shown = cutOf(outcome, edit.channel, knobs);
  const { from = shown[0], to = shown[1] } = edit;
  const end_s = Math.max(...input.components.map((component) => spanOf(input, component)[1]));
  if (from >= to) throw new Refusal(422, `the cut's start, ${from} s, must be before its end, ${to} s`);
  if (from < 0 || to > end_s) throw new Refusal(422, `the cut must lie within the record, from 0 s to ${end_s} s`);

  // A channel's own cut counts from its own first sample in every version of the stage, whatever becomes of the others.
  const isShared = input.components.every((one) => startOf(input, one) === 0);
  const windows = isShared
    ? [{ channel: undefined, lead_s: 0 }]
    : input.components.map((one) => ({ channel: one.channel, lead_s: startOf(input, one) }));
  const earlier = knobs.cuts.flatMap((step) =>
    ['from', 'to'].flatMap((option) => allGiven(trail.overrides, { ...step, option })),
  );
  // Cuts of the other kind would outrank these, or mix with them.
  const outranking = [
    ...new Set(earlier.filter(({ entry }) => isShared === (entry.channel !== undefined)).map(({ name }) => name)),
  ];
  const entries = windows.flatMap(({ channel, lead_s }): Entry[] => {
    // An end that stays is left to the decision that put it there, with its reason.
    const ends = Object.entries({ from: tidy(Math.max(0, from - lead_s)), to: tidy(to - lead_s) }).filter(
      ([option, value]) => {
        const stays = earlier.some(
          (one) =>
            one.entry.channel === channel &&
            one.name.endsWith(`.${option}`) &&
            (one.value === value || !(option in edit)),
        );
        return outranking.length > 0 || !stays;
      },
    );
    const set = Object.fromEntries(knobs.cuts.map(({ target }) => [target, Object.fromEntries(ends)]));
    return ends.length > 0 ? [{ channel, set }] : [];
  });
  return entries.length > 0
    ? [...(outranking.length > 0 ? [{ clear: outranking }] : []), ...entries, ...movedPoints(from, to, outcome, knobs)]
    : [];
}

/** Points count from the start of the cut, so they must move to stay where they are on the trace. */
function movedPoints(from: number, to: number, outcome: Outcome, knobs: Knobs): Entry[] {
  const { input, trail } = outcome;
  const moved = input.components.flatMap((component) =>
    knobs.tunable.flatMap((knob) => {
      const { channel, dt_s } = component;
      const given = isInstant(knob.name) ? givenFor(trail.overrides, knob, channel) : undefined;
      if (!given) return [];
      const name = `${pointName(knob)} of ${channel}`;
      const zero_s = zeroOf(outcome, knob.branch, channel, knobs);
      if (zero_s === undefined) throw new Refusal(422, `${name} would move with the cut; reset the recording first`);
      const at_s = tidy(zero_s + given.value);
      if (at_s <= from || at_s >= to)
        throw new Refusal(
          422,
          `${name}, set at ${at_s} s, would lie outside the cut; move it, or empty its field, first`,
        );
      const lead_s = startOf(input, component);
      const value = tidy(at_s - lead_s - Math.max(0, Math.ceil((from - lead_s) / dt_s - 1e-6)) * dt_s);
      const entry = { channel, set: { [knob.target]: { [knob.option]: value } }, reason: keptReason(given.entry) };
      return value === given.value ? [] : [[`${channel} ${knob.target}.${knob.option}`, entry] as const];
    }),
  );
  return [...new Map(moved).values()];
}

const KEPT = '(kept as it was)';
const keptReason = ({ reason = '' }: Override) => `${reason.replace(KEPT, '').trim()} ${KEPT}`.trim();

function tune({ channel, branch, values }: Of<'tune'>, outcome: Outcome, knobs: Knobs): Entry[] {
  const { input, trail } = outcome;
  const set: Record<string, Record<string, number>> = {};
  const clear = new Set<string>();
  const shared: Entry[] = [];
  for (const [name, typed] of Object.entries(values)) {
    const takers = knobs.tunable.filter((knob) => knob.branch === branch && knob.name === name);
    if (takers.length === 0) throw new Refusal(400, `no step of the branch ${branch} takes ${name}`);
    for (const knob of takers) {
      const { target, option } = knob;
      if (typed !== null) {
        (set[target] ??= {})[option] = isInstant(name) ? afterZero(typed, knob, channel, outcome, knobs) : typed;
        continue;
      }
      for (const { entry, name: given } of allGiven(trail.overrides, knob)) {
        if (entry.channel === channel) clear.add(given);
        if (entry.channel !== undefined) continue;
        // A value for the whole recording can only go as a whole, so the other channels get theirs back.
        shared.push({ clear: [given] });
        for (const other of input.components.filter((one) => one.channel !== channel)) {
          const own = givenFor(trail.overrides, knob, other.channel)!;
          shared.push({
            channel: other.channel,
            set: { [target]: { [option]: own.value } },
            reason: keptReason(own.entry),
          });
        }
      }
    }
  }
  return [
    ...(clear.size > 0 ? [{ channel, clear: [...clear] }] : []),
    ...shared,
    ...(Object.keys(set).length > 0 ? [{ channel, set }] : []),
  ];
}

function afterZero(at_s: number, knob: Knob, channel: string, outcome: Outcome, knobs: Knobs): number {
  const zero_s = zeroOf(outcome, knob.branch, channel, knobs);
  if (zero_s === undefined) throw new Refusal(422, `${channel} has no result to place a point on; set the cut first`);
  const result = outcome.branches
    .find(({ name }) => name === knob.branch)
    ?.recording.components.find((one) => one.channel === channel);
  const end_s = (result ? spanOf(outcome.input, result) : cutOf(outcome, channel, knobs))[1];
  if (at_s <= zero_s || at_s >= end_s)
    throw new Refusal(422, `${pointName(knob)}, ${at_s} s, must lie within the cut, from ${zero_s} s to ${end_s} s`);
  return tidy(at_s - zero_s);
}
