import { expect, test } from 'vitest';
import type { Component, Outcome } from '../../../../src/core/api.js';
import { withHdf5 } from '../../../../src/plugins/formats/asdf/hdf5.js';
import { exportOf } from '../../../support/published.js';
import { component, recording } from '../../../support/synthetic.js';
import { outcomeOf } from '../../../support/volumes.js';

/** The workspace of a channel that points west, whose result is changed as given. */
async function workspaceWith(change: Partial<Component>) {
  const outcome = await outcomeOf(
    recording([component('HNE', [0, 1, -3, 0], { azimuth_deg: 270 })], { event: { id: 'IT-1' } }),
  );
  const [branch] = outcome.branches;
  const components = [{ ...branch.recording.components[0], ...change }];
  const changed: Outcome = { ...outcome, branches: [{ ...branch, recording: { ...branch.recording, components } }] };
  return withHdf5((await exportOf('gmprocess', changed))[0], (root) => {
    const station = root.at('Waveforms/XX.SYN');
    const traces = station.names().filter((name) => name !== 'StationXML');
    return {
      azimuth: /<Azimuth>(\d+)/.exec(station.at('StationXML').text())![1],
      traces: Object.fromEntries(traces.map((name) => [name.split('__')[3], station.at(name).numbers()[2]])),
      parameters: JSON.parse(root.at('AuxiliaryData/TraceProcessingParameters/XX.SYN/XX.SYN..HNE_IT_1_default').text()),
    };
  });
}

test('every trace of a workspace points the way that its StationXML says', async () => {
  const acc = Float64Array.of(0, -1, 3, 0);
  const [flipped, turned] = [
    await workspaceWith({ azimuth_deg: 90, acc }),
    await workspaceWith({ azimuth_deg: 60, acc }),
  ];
  expect([flipped.azimuth, flipped.traces]).toEqual(['270', { IT_1_unprocessed: -3, IT_1_default: -3 }]);
  expect([turned.azimuth, turned.traces]).toEqual(['60', { IT_1_default: 3 }]);
});

test('only a bad trace is marked as failed', async () => {
  const failureOf = async (grade: Component['grade']) =>
    (await workspaceWith({ grade, doubts: ['clipped'] })).parameters.failure;
  expect([await failureOf('doubtful'), await failureOf('bad')]).toEqual([
    undefined,
    { module: 'groundline', reason: 'graded bad: clipped' },
  ]);
});
