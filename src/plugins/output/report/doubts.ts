import { worstGrade, type EventFinding, type Findings, type Outcome } from '../../../core/api.js';
import { lowered, rowsOf } from '../../../toolkit/index.js';
import type { EventNote, Judged } from './data.js';
import { offsetDoubts } from './ungraded.js';

type Warned = Pick<Findings, 'warnings' | 'warning_codes' | 'grade' | 'doubts' | 'labels'>;
type Kind = 'doubts' | 'remarks';

/** The chain's grade and its reasons. `doubts` are why a person should look, the gravest first; `remarks` lower no grade. */
export function judgementOf(outcome: Outcome): Judged & Record<Kind, string[]> {
  const rows = rowsOf(outcome);
  const recordings = outcome.branches.map(({ recording }) => recording);
  const isGraded = worstGrade(recordings.map(({ grade }) => grade)) !== undefined;
  const textsOf = (kind: Kind) => {
    const places = new Map<string, Set<string>>();
    const add = (text: string, place = '') => places.set(text, (places.get(text) ?? new Set<string>()).add(place));
    const said = (owner: Warned) => (isGraded ? warningsOf(owner, kind) : kind === 'doubts' ? ungraded(owner) : []);
    for (const { status, reason, channel } of kind === 'doubts' ? rows : [])
      if (status !== 'ok') add(`${status}: ${reason}`, channel);
    for (const row of kind === 'doubts' && !isGraded ? rows : [])
      for (const text of offsetDoubts(row, rows)) add(text, row.channel);
    for (const text of recordings.flatMap(said)) add(text);
    for (const { component, channel } of rows)
      for (const text of component ? said(component) : [])
        if (!component?.derived || !places.has(text)) add(text, channel);
    return [...places].map(([text, channels]) => (channels.has('') ? text : `${[...channels].join(', ')}: ${text}`));
  };
  const { grade, doubts: codes } = lowered(...recordings, ...rows);
  return { grade, codes, doubts: textsOf('doubts'), remarks: textsOf('remarks') };
}

export function eventNoteOf(finding: EventFinding): EventNote {
  const { branch, channel, labels, measures, grade, doubts: codes } = finding;
  const textsOf = (kind: Kind) => warningsOf(finding, kind).map((text) => (channel ? `${channel}: ${text}` : text));
  const values = Object.entries(measures).map(([name, { value }]) => [name, Number(value.toPrecision(5))] as const);
  return {
    branch,
    channel,
    labels,
    measures: Object.fromEntries(values),
    grade,
    codes,
    doubts: textsOf('doubts'),
    remarks: textsOf('remarks'),
  };
}

function warningsOf({ warnings, warning_codes = {}, doubts = [] }: Warned, kind: Kind): string[] {
  return warnings.filter((text) => doubts.includes(warning_codes[text]) === (kind === 'doubts'));
}

/** Engine 1 gives no grade, so each of its warnings is a reason to look. */
const ungraded = ({ warnings, labels }: Warned) =>
  labels.trigger === 'late' ? ['late trigger', ...warnings] : warnings;
