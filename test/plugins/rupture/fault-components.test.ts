import { describe, expect, it } from 'vitest';
import { attach, type Component } from '../../../src/core/api.js';
import { runOn } from '../../support/engine.js';
import { displaced, NORCIA, recordingAt } from '../../support/ruptures.js';
import { component, shaking } from '../../support/synthetic.js';

const STEPS = [{ use: 'fault-components' }];
const cos = (angle_deg: number) => Math.cos((angle_deg * Math.PI) / 180);

describe('fault-components', () => {
  it.each([
    [90, 0],
    [140, 230],
    [10, 281.5],
  ])('gives back motion along and across the strike from sensors at %d° and %d°', async (...azimuths) => {
    const [parallel, normal] = [shaking(1), shaking(2)];
    const sensors = azimuths.map((azimuth_deg, k) => {
      const [a, b] = [cos(azimuth_deg - 151), cos(azimuth_deg - 241)];
      const acc = parallel.map((value, i) => a * value + b * normal[i]);
      return displaced(`HN${k + 1}`, 30 * a - 7 * b, { azimuth_deg, acc });
    });
    const [, , fn, fp] = (await runOn(recordingAt(42.8, 13.2, NORCIA, sensors), STEPS)).components;
    expect([fn, fp]).toMatchObject([
      { channel: 'FN', azimuth_deg: 241, derived: true, measures: { pd_cm: { value: expect.closeTo(-7, 9) } } },
      { channel: 'FP', azimuth_deg: 151, derived: true, measures: { pd_cm: { value: expect.closeTo(30, 9) } } },
    ]);
    expect(Math.max(...fp.acc.map((x, i) => Math.abs(x - parallel[i]) + Math.abs(fn.acc[i] - normal[i])))).toBeLessThan(
      1e-9,
    );
  });

  it('bounds the offsets of FN and FP, and labels each by its own interval', async () => {
    const judged = (channel: string, low: number, high: number) =>
      attach(displaced(channel, (low + high) / 2), {
        measures: { pd_low_cm: [low, 'cm'], pd_high_cm: [high, 'cm'] },
        labels: { offset: 'resolved' },
      });
    const turned = async (...sensors: Component[]) =>
      (await runOn(recordingAt(42.8, 13.2, NORCIA, sensors), STEPS, ['fault-components.strike=45'])).components.slice(
        2,
      );
    const [fn, fp] = await turned(judged('HNE', 8, 12), judged('HNN', 9, 11));
    expect([fn, fp].map(({ labels }) => labels.offset)).toEqual(['indistinguishable from zero', 'resolved']);
    expect([fn, fp].flatMap(({ measures }) => [measures.pd_low_cm.value, measures.pd_high_cm.value])).toEqual(
      [-3, 3, 17, 23].map((sum) => expect.closeTo(sum / Math.SQRT2, 9)),
    );
    const [lost] = await turned(
      judged('HNE', 8, 12),
      component('HNN', shaking(1), { labels: { offset: 'unavailable' } }),
    );
    expect([lost.labels.offset, lost.measures]).toEqual(['unavailable', {}]);
  });

  it('takes the strike of the nearest segment, or the one given', async () => {
    const rupture = [...NORCIA.rupture, { ...NORCIA.rupture[0], latitude_deg: 43.5, strike_deg: 20 }];
    const strike = async (latitude: number, set: string[] = []) =>
      (await runOn(recordingAt(latitude, 13.2, { rupture }), STEPS, set)).components[4].azimuth_deg;
    expect([await strike(42.8), await strike(43.6), await strike(43.6, ['fault-components.strike=5'])]).toEqual([
      151, 20, 5,
    ]);
  });

  it('adds nothing without a strike, and says why without azimuths', async () => {
    expect((await runOn(recordingAt(42.8, 13.2, {}), STEPS)).components).toHaveLength(3);
    const unknown = [component('HN1', shaking(1)), component('HN2', shaking(2))];
    const { result } = await runOn(recordingAt(42.8, 13.2, NORCIA, unknown), STEPS);
    expect(result.components).toHaveLength(2);
    expect(result.warnings.join()).toMatch(/no FN and FP.*known azimuth/);
  });
});
