import { warningCodes } from '../model/components.js';
import { worstGrade } from '../model/grade.js';
import type { Branch, Findings, Recording } from '../model/recording.js';
import type { StageTraits } from '../plugins/stage.js';

type Doubts = NonNullable<StageTraits['doubts']>;

/** Grades each branch by the codes of its warnings: as the stages declare them, and any that came with the input. */
export function graded(branches: readonly Branch[], input: Recording, stages: readonly StageTraits[]): Branch[] {
  const fromInput = [input, ...input.components].flatMap(({ warning_codes = {} }) => Object.values(warning_codes));
  const lists: Doubts[] = [
    Object.fromEntries(['overruled', ...fromInput].map((code) => [code, 'doubtful'])),
    ...stages.map(({ doubts = {} }) => doubts),
  ];
  const gradeOf = (code: string) => worstGrade(lists.map((doubts) => doubts[code]));
  const judged = <T extends Findings>(owner: T, others: readonly Findings[]): T => {
    const doubts = [...new Set([owner, ...others].flatMap(warningCodes))].filter(gradeOf).sort();
    return { ...owner, grade: worstGrade(doubts.map(gradeOf)) ?? 'good', doubts };
  };
  return branches.map(({ recording, ...branch }) => {
    const components = recording.components.map((component) => judged(component, [recording]));
    return { ...branch, recording: { ...judged(recording, components), components } };
  });
}
