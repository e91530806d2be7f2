import { describe, expect, test } from 'vitest';
import { addSeconds, type Recording } from '../../../src/core/api.js';
import { runOn } from '../../support/engine.js';
import { component, recording, shaking } from '../../support/synthetic.js';

/** Twenty synthetic minutes with a gap at 50 s, a small event at 210 s and a large one at 610 s. */
function continuous(channel: string, seed: number) {
  const burst = shaking(seed);
  const acc = Float64Array.from({ length: 120_000 }, (_, i) => {
    const noise = ((Math.sin(i * 12.9898) * 43758.5453) % 1) * 0.01;
    return i === 5000 ? NaN : noise + 0.1 * (burst[i - 20_000] ?? 0) + (burst[i - 60_000] ?? 0);
  });
  return component(channel, acc);
}

const components = [continuous('HNE', 1), continuous('HNN', 2)];
const originAt = (time_s: number) => ({ time_ns: addSeconds(components[0].start_ns!, time_s), depth_km: 40 });
const isolate = (options: object, more: Partial<Recording> = {}) =>
  runOn(recording(components, more), [{ use: 'isolate-event@1', with: options }, { use: 'rotate' }]);

describe('isolate-event@1', () => {
  test('goes by the origin time and the distance, and leaves a gap outside', async () => {
    const { components: cut } = await isolate({ before_s: 10, after_s: 60 }, { event: originAt(205) });
    // 40 km take 5 s at 8 km/s, and 16 s at 2.5 km/s.
    expect(cut.map(({ offset_s, acc }) => [offset_s, acc.length])).toEqual(Array(2).fill([200, 8101]));
  });

  test('goes by the onset of the strongest shaking, with one window for all', async () => {
    const {
      components: [east, north],
    } = await isolate({});
    expect(east.offset_s).toBeCloseTo(580, 0);
    expect([north.start_ns, north.acc.length, east.acc.length]).toEqual([east.start_ns, 21_001, 21_001]);
  });

  test.each([
    [{ anchor: 'origin' }, {}, /--event/],
    [{}, { event: originAt(2000) }, /arrives at 2005 s, outside the record/],
    [{}, { components: [component('HNZ', components[0].acc.slice(6000, 16_000))] }, /no earthquake stands out/],
  ])('says why it cannot (case %#)', async (options, more, reason) => {
    expect((await isolate(options, more)).dropped[0]).toMatchObject({
      status: 'rejected',
      reason: expect.stringMatching(reason),
    });
  });
});
