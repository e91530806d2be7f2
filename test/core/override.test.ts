import { join } from 'node:path';
import { expect, test } from 'vitest';
import { choicesOf, inForce, type Override } from '../../src/core/trail/override.js';
import { readOverrides } from '../../src/ingest/overrides/read.js';
import { pipelineOf } from '../support/engine.js';
import { folder } from '../support/files.js';

const cut = { set: { cut: { from: 1, to: 9 } }, time: '1' };
const rejection = { channel: 'Z', decision: 'reject', time: '2' } as const;

test.each<[string, Omit<Override, 'record'>[], string[]]>([
  ['a later value outranks one value', [cut, { set: { cut: { to: 8 } } }], ['cut.from', 'cut.to']],
  ['a channel does not outrank the whole', [cut, { channel: 'Z', clear: ['cut.to'] }], ['cut.from cut.to', '']],
  ['the whole clears its channels', [cut, rejection, { clear: ['decision'] }], ['cut.from cut.to', '', '']],
  ['an undone decision never held', [cut, rejection, { undo: '1' }], ['', 'decision', '']],
  ['an undone reset gives all back', [rejection, { clear: ['all'], time: '3' }, { undo: '3' }], ['decision', '', '']],
  ['an undo of a deleted entry does nothing', [cut, { undo: '2' }], ['cut.from cut.to', '']],
])('%s', (_, history, expected) => {
  const held = inForce(history.map((entry) => ({ record: 'A', ...entry })));
  expect(held.map((entry) => choicesOf(entry).join(' '))).toEqual(expected);
});

test('in YAML, a code keeps its zeros and a quoted number is a number', async () => {
  const files = folder({ 'o.yaml': 'overrides:\n  - { record: 0905, channel: 090, set: { cut.from: "2.5" } }' });
  const expected = { record: '0905', channel: '090', set: { cut: { from: 2.5 } } };
  expect(readOverrides(join(files, 'o.yaml'), await pipelineOf('ebasco'))).toEqual([expected]);
});

test('a file names the analyst and the time, and clears by any name of an option', async () => {
  const files = folder({
    'o.csv': 'record;Analyst;Time;decision\nA;Ada;2024-05-17 09:30;accept',
    'o.yaml':
      'version: 2\noverrides:\n  - { record: A, clear: [t1_s, decision], analyst: Ada, time: 2024-05-17 09:30 }',
  });
  const [pipeline, signed] = [await pipelineOf('ebasco'), { record: 'A', analyst: 'Ada', time: '2024-05-17 09:30' }];
  expect(readOverrides(join(files, 'o.csv'), pipeline)).toEqual([{ ...signed, decision: 'accept' }]);
  expect(readOverrides(join(files, 'o.yaml'), pipeline)).toEqual([{ ...signed, clear: ['ebasco.t1_s', 'decision'] }]);
});
