import type { Findings, Recording } from '../model/recording.js';

/**
 * Gives every warning that a step left its code. One that was copied from another component, perhaps with that
 * channel's name before it, keeps its own; a new one without a code takes the stage's name.
 */
export function withWarningCodes(after: Recording, before: Recording, stage: string): Recording {
  const owners = [after, ...after.components];
  if (owners.every(({ warnings, warning_codes }) => warnings.length === 0 && !warning_codes)) return after;
  const earlier = [before, ...before.components];
  const known = new Map([
    ...earlier.flatMap(({ warnings }) => warnings.map((text) => [text, 'input'] as const)),
    ...[...earlier, ...owners].flatMap(({ warning_codes }) => Object.entries(warning_codes ?? {})),
  ]);
  const codeOf = (text: string) => known.get(text) ?? known.get(String(text).replace(/^\w+: /, '')) ?? stage;
  const coded = <T extends Findings>(owner: T): T => ({
    ...owner,
    warning_codes:
      owner.warnings.length > 0 ? Object.fromEntries(owner.warnings.map((text) => [text, codeOf(text)])) : undefined,
  });
  return { ...coded(after), components: after.components.map(coded) };
}
