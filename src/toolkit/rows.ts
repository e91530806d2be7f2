import type { Component, Dropped, Grade } from '../core/model/recording.js';
import type { Outcome } from '../core/trail/outcome.js';
import { expect } from '../signal/expect.js';

/** The fate of one component in one branch. */
export interface Row {
  readonly branch: string;
  readonly channel: string;
  readonly status: 'ok' | Dropped['status'];
  readonly reason: string;
  /** What left the chain is `bad`, with its status as the doubt. Version 1 of the engine gives no grade. */
  readonly grade?: Grade;
  readonly doubts?: readonly string[];
  /** Present when the status is `ok`. */
  readonly component?: Component;
}

/** Every component of every branch, the dropped ones too: recorded channels by name, then derived ones. */
export function rowsOf(outcome: Outcome): Row[] {
  expect.list({ branches: outcome?.branches });
  const rank = (row: Row) => `${row.component?.derived ? 1 : 0}${row.channel}`;
  return outcome.branches.flatMap(({ name: branch, recording, dropped }) => {
    const kept = recording.components.map((component): Row => ({
      branch,
      channel: component.channel,
      status: 'ok',
      reason: '',
      grade: component.grade,
      doubts: component.doubts,
      component,
    }));
    return [
      ...kept,
      ...dropped.map((lost) => ({
        branch,
        ...lost,
        ...(recording.grade && { grade: 'bad' as const, doubts: [lost.status] }),
      })),
    ].sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  });
}
