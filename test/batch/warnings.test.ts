import { expect, test } from 'vitest';
import { Warnings } from '../../src/cli/warnings.js';

test('a summary counts the recordings with each kind of warning', () => {
  const warnings = new Warnings();
  expect(warnings.lines()).toEqual([]);
  for (const own of [['it lies 900.5 km away'], [], ['clipped', 'it lies 12 km away']]) warnings.add(own);
  expect(warnings.lines()).toEqual([
    'warning: 2 recordings, such as: it lies 900.5 km away',
    'warning: 1 recording: clipped',
    'Warnings on 2 recordings: see components.csv',
  ]);
});
