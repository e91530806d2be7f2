// Where a recording's cut, points and corners stand.
import type { Outcome, Override } from '../../core/api.js';
import { namesStep } from '../../core/pipeline/definition.js';
import { inForce } from '../../core/trail/override.js';
import { clockedMeasures, isInstant, spanOf, startOf, tidy } from '../../plugins/output/charts/clock.js';
import type { Knob, Knobs } from './knobs.js';
import type { Candidate, Settings } from './protocol.js';

/** A number that an analyst has given, and that still holds. `name` is as `clear` takes it. */
export interface Given {
  readonly entry: Override;
  readonly name: string;
  readonly value: number;
}

type Option = Pick<Knob, 'id' | 'branch' | 'target' | 'option'>;

/** For the whole recording and for any channel. */
export function allGiven(history: readonly Override[], { id, branch, target, option }: Option): Given[] {
  return inForce(history).flatMap((entry) =>
    Object.entries(entry.set ?? {}).flatMap(([step, { [option]: value }]) =>
      (step === target || namesStep(step, id, branch)) && typeof value === 'number'
        ? { entry, name: `${step}.${option}`, value }
        : [],
    ),
  );
}

/** The one that counts for a channel. */
export function givenFor(history: readonly Override[], option: Option, channel: string): Given | undefined {
  const all = allGiven(history, option);
  return (
    all.findLast(({ entry }) => entry.channel === channel) ?? all.findLast(({ entry }) => entry.channel === undefined)
  );
}

const resultOf = ({ branches }: Outcome, branch: string, channel: string) =>
  branches.find(({ name }) => name === branch)?.recording.components.find((one) => one.channel === channel);

/** The time that a channel's results share or, if it has none, the cut that was given. */
export function cutOf(outcome: Outcome, channel: string, { cuts }: Knobs): [from: number, to: number] {
  const { input, branches, trail } = outcome;
  const [first, last] = spanOf(
    input,
    input.components.find((one) => one.channel === channel)!,
  );
  const spans = branches.flatMap(({ name }) => resultOf(outcome, name, channel) ?? []).map((one) => spanOf(input, one));
  if (spans.length > 0)
    return [Math.max(first, ...spans.map(([from]) => from)), Math.min(last, ...spans.map(([, to]) => to))];
  const [from, to] = ['from', 'to'].map((option) => {
    const given = cuts.length > 0 ? givenFor(trail.overrides, { ...cuts[0], option }, channel) : undefined;
    return given && given.value + (cuts[0].isShared && given.entry.channel === undefined ? 0 : first);
  });
  return [from ?? first, to ?? last];
}

/** The time from which a channel's points count in a branch. Unknown if neither a result nor a given cut shows it. */
export function zeroOf(outcome: Outcome, branch: string, channel: string, knobs: Knobs): number | undefined {
  const result = resultOf(outcome, branch, channel);
  if (result) return startOf(outcome.input, result);
  const isCut = knobs.cuts.some((cut) => givenFor(outcome.trail.overrides, { ...cut, option: 'from' }, channel));
  return isCut ? cutOf(outcome, channel, knobs)[0] : undefined;
}

export function settingsOf(outcome: Outcome, channel: string, knobs: Knobs): Settings {
  const { input, trail } = outcome;
  const values: Record<string, Record<string, number | undefined>> = {};
  const candidates: Record<string, Candidate[]> = {};
  for (const knob of knobs.tunable) {
    const { branch, name, id } = knob;
    const [result, zero_s] = [resultOf(outcome, branch, channel), zeroOf(outcome, branch, channel, knobs)];
    const onAxis = (time_s?: number) =>
      time_s === undefined || zero_s === undefined ? undefined : tidy(zero_s + time_s);
    const given = givenFor(trail.overrides, knob, channel)?.value;
    (values[branch] ??= {})[name] ??=
      (result && clockedMeasures(input, result)[name]) ?? (isInstant(name) ? onAxis(given) : given);

    const step = trail.steps.find(
      (step) => step.id === id && `${branch}-`.startsWith(step.branch && `${step.branch}-`),
    );
    const listed = name === 't1_s' && result && step?.components[channel]?.decided?.candidates;
    if (Array.isArray(listed))
      candidates[branch] = (listed as Candidate[]).map(({ t1_s, t2_s, t3_s, pd_cm }) => ({
        t1_s: onAxis(t1_s)!,
        t2_s: onAxis(t2_s)!,
        t3_s: onAxis(t3_s)!,
        pd_cm,
      }));
  }
  return { cut: cutOf(outcome, channel, knobs), values, candidates };
}
