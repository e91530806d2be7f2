import type { Outcome, Override } from '../../core/api.js';
import { secondsAfter } from '../../toolkit/windows.js';
import { Decisions, type Entry } from './decisions.js';
import type { Knobs } from './knobs.js';
import type { Edit } from './protocol.js';
import { Refusal } from './refusal.js';

type Of<Kind> = Extract<Edit, { kind: Kind }>;

const tidy = (time_s: number) => Number(time_s.toFixed(6));

/** The overrides of a recording after an edit. `outcome` is what the analyst saw, with the overrides in its trail. */
export function edited(
  outcome: Outcome,
  edit: Exclude<Edit, Of<'undo'>>,
  reason: string | undefined,
  knobs: Knobs,
): Override[] {
  const { input, trail } = outcome;
  const decisions = new Decisions(edit.kind === 'reset' ? [] : trail.overrides);
  if ('channel' in edit && !input.components.some(({ channel }) => channel === edit.channel))
    throw new Refusal(400, `${input.id} has no recorded channel ${edit.channel}`);

  const apply = (): Entry[] => {
    switch (edit.kind) {
      case 'cut':
        return cut(decisions, edit, outcome, knobs);
      case 'tune':
        return tune(decisions, edit, knobs);
      case 'judge':
        return judge(decisions, edit, reason);
      case 'label':
        if (edit.value !== null && !knobs.labels[edit.name]?.includes(edit.value))
          throw new Refusal(400, `this pipeline has no label ${edit.name} with the value ${edit.value}`);
        for (const { labels } of decisions.entries.values()) labels[edit.name] = undefined;
        decisions.of().labels[edit.name] = edit.value ?? undefined;
        return [decisions.of()];
      case 'reset':
        return [decisions.of()];
    }
  };
  for (const entry of apply()) entry.reason = reason ?? entry.reason;
  return decisions.overrides(input.id);
}

function cut(
  decisions: Decisions,
  { channel, from, to }: Of<'cut'>,
  { input, branches }: Outcome,
  knobs: Knobs,
): Entry[] {
  if (knobs.cuts.length === 0) throw new Refusal(400, 'this pipeline has no cut step');
  const reference = input.components.find((component) => component.channel === channel)!;
  const windows = input.components.map((component) => {
    const late_s = secondsAfter(reference, component);
    return { channel: component.channel, from: tidy(Math.max(0, from - late_s)), to: tidy(to - late_s) };
  });

  // Points count from the start of the cut, so they must move to stay where they are on the trace.
  for (const { channel, from, to } of windows) {
    const moved = new Set<string>();
    for (const { branch, name, target, option } of knobs.tunable) {
      const options = decisions.of(channel).set[target];
      const time_s = options?.[option] ?? decisions.of().set[target]?.[option];
      const before = branches
        .find((other) => other.name === branch)
        ?.recording.components.find((other) => other.channel === channel);
      if (!name.endsWith('_s') || typeof time_s !== 'number' || !before || moved.has(`${target}.${option}`)) continue;
      const after_s = tidy(time_s + before.offset_s - Math.ceil(from / before.dt_s - 1e-6) * before.dt_s);
      decisions.set(channel, target, { [option]: after_s > 0 && after_s < to - from ? after_s : undefined });
      moved.add(`${target}.${option}`);
    }
  }
  for (const { name, target, option } of knobs.tunable)
    if (name.endsWith('_s')) decisions.set(undefined, target, { [option]: undefined });

  const isShared = windows.every((window) => window.to === windows[0].to);
  return knobs.cuts.flatMap((step) => {
    for (const other of decisions.entries.keys()) decisions.set(other, step, { from: undefined, to: undefined });
    return windows.map(({ channel, ...window }) => decisions.set(isShared ? undefined : channel, step, window));
  });
}

function tune(decisions: Decisions, { channel, branch, values }: Of<'tune'>, { tunable }: Knobs): Entry[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const knobs = tunable.filter((knob) => knob.branch === branch && knob.name === name);
    if (knobs.length === 0) throw new Refusal(400, `no step of the branch ${branch} takes ${name}`);
    return knobs.map(({ target, option }) => decisions.set(channel, target, { [option]: value ?? undefined }));
  });
}

function judge(decisions: Decisions, { channel, decision }: Of<'judge'>, reason: string | undefined): Entry[] {
  if (decision === 'reject' && !reason) throw new Refusal(400, 'a rejection needs a reason');
  for (const entry of channel === undefined ? decisions.entries.values() : []) {
    // A channel's own verdict would outrank the rejection of the whole.
    if (decision === 'reject' && entry.decision === 'accept') entry.decision = undefined;
    // The verdict's reason also explains the corrections that led to it.
    if (Object.keys(entry.set).length > 0) entry.reason ??= reason;
  }
  const entry = decisions.of(channel);
  // The reason of a verdict does not outlive it.
  if (entry.decision && entry.decision !== decision) entry.reason = undefined;
  entry.decision = decision;
  return [entry];
}
