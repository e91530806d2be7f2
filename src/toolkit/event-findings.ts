import { worstGrade } from '../core/model/grade.js';
import type { Findings } from '../core/model/recording.js';
import type { EventFinding } from '../core/plugins/event-stage.js';

/** What event stages have found of a row: of a component in a branch or, with no channel, of its whole recording. */
export function findingsFor(findings: readonly EventFinding[], branch: string, channel?: string): EventFinding[] {
  return findings.filter((one) => (one.branch ?? branch) === branch && (one.channel ?? channel) === channel);
}

/** A grade and its doubts, lowered by those of others. */
export function lowered(...parts: readonly Pick<Findings, 'grade' | 'doubts'>[]): Pick<Findings, 'grade' | 'doubts'> {
  const doubts = [...new Set(parts.flatMap((part) => part.doubts ?? []))].sort();
  return { grade: worstGrade(parts.map(({ grade }) => grade)), doubts };
}
