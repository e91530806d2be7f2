import { expect, test } from 'vitest';
import { Tally } from '../../src/archive/tally.js';

test('grades are counted as event stages have left them, and the commonest doubt comes first', () => {
  const row = (channel, grade, doubts, status = 'ok') => ({
    branch: 'main',
    channel,
    status,
    reason: '',
    grade,
    doubts,
  });
  const tally = new Tally();
  const rows = [row('E', 'good', []), row('N', 'doubtful', ['tilt']), row('Z', 'bad', ['rejected'], 'rejected')];
  for (const id of ['a', 'b']) tally.add({ id, rows } as never);
  const findings = (id) => (id === 'b' ? [{ record: id, channel: 'E', grade: 'bad', doubts: ['gain'] } as never] : []);
  expect(tally.totals([], findings)).toEqual({
    counts: { recordings: 2, ok: 4, rejected: 2, failed: 0 },
    grades: { good: 1, doubtful: 2, bad: 1 },
    doubts: [
      { code: 'tilt', count: 2 },
      { code: 'gain', count: 1 },
    ],
  });
});
