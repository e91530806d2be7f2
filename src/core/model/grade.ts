import type { Grade } from './recording.js';

/** From best to worst. */
export const GRADES = ['good', 'doubtful', 'bad'] as const;

/** Undefined if none is given. */
export function worstGrade(grades: readonly (Grade | undefined)[]): Grade | undefined {
  return GRADES.findLast((grade) => grades.includes(grade));
}
