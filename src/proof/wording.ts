import type { Findings } from '../core/model/recording.js';
import type { Outcome } from '../core/trail/outcome.js';
import type { Installation } from './installation.js';

// Warnings and reasons may be reworded, so a replay compares only the codes of warnings and the status of components.

const shapeOf = (text: string) => text.replace(/-?\d[\d.]*(e[-+]?\d+)?/g, '#');

/** A stored outcome of format 1, with codes for its warnings: those of the replay's that read the same, or their own. */
export function withCodes(stored: Outcome, replayed: Outcome, codeOfUncoded: Installation['codeOfUncoded']): Outcome {
  const known = new Map(ownersOf(replayed).flatMap(({ warning_codes }) => Object.entries(warning_codes ?? {})));
  const fromInput = new Set([stored.input, ...stored.input.components].flatMap(({ warnings }) => warnings));
  const codeOf = (text: string) =>
    known.get(text) ?? (fromInput.has(text) ? 'input' : (codeOfUncoded(text) ?? `"${text}"`));
  const coded = <T extends Findings>(owner: T): T => ({
    ...owner,
    warning_codes: Object.fromEntries(owner.warnings.map((text) => [text, codeOf(text)])),
  });
  const branches = stored.branches.map(({ recording, ...branch }) => ({
    ...branch,
    recording: { ...coded(recording), components: recording.components.map(coded) },
  }));
  return { ...stored, branches };
}

/** The stored texts that the replay does not give: those worded otherwise now, and those with other numbers in them. */
export function unlikeTexts(stored: Outcome, replayed: Outcome): { reworded: string[]; renumbered: string[] } {
  const textsOf = (outcome: Outcome) => [
    ...ownersOf(outcome).flatMap(({ warnings }) => warnings),
    ...outcome.branches.flatMap(({ dropped }) => dropped.map(({ reason }) => reason)),
  ];
  const now = textsOf(replayed);
  const unlike = textsOf(stored).filter((text) => !now.includes(text));
  const renumbered = unlike.filter((text) => now.some((other) => shapeOf(other) === shapeOf(text)));
  return { renumbered, reworded: unlike.filter((text) => !renumbered.includes(text)) };
}

const ownersOf = ({ branches }: Outcome) => branches.flatMap(({ recording }) => [recording, ...recording.components]);
