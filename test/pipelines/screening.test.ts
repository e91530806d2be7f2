import { describe, expect, test } from 'vitest';
import { addSeconds, type Component, type Recording } from '../../src/core/api.js';
import { applyBiquads, butterworth, mean, minus, peak, seededRandom } from '../../src/signal/index.js';
import { slice } from '../../src/toolkit/index.js';
import { readInputs, runFiles, runOn } from '../support/engine.js';
import { data, folder } from '../support/files.js';
import { needing } from '../support/needs.js';
import { component, esmText, recording, shaking } from '../support/synthetic.js';

const QUICK = ['spectra.periods=1', 'spectra.rotd=false', 'measures.fourier=false', 'measures.intensities=false'];
const itaca = (input: Recording, set: string[] = []) => runOn(input, 'itaca', [...QUICK, ...set]);
const pgaOf = ({ acc }: Component) => peak(acc);

async function read(path: string, id: RegExp, event?: string) {
  const inputs = await readInputs([data(path)], undefined, event && data(event));
  return inputs.find((input) => id.test(input.recording.id))!.recording;
}
const screened = (event: string, id: RegExp) => read(`screening/${event}/raw`, id, `screening/${event}/event.yaml`);

/** Twenty synthetic minutes: a main shock at 110 s, and one a tenth of its size at 910 s. */
function sequence(seed: number) {
  const [burst, random] = [shaking(seed), seededRandom(seed)];
  return Float64Array.from(
    { length: 120_000 },
    (_, i) => 0.01 * random.normal() + (burst[i - 10_000] ?? 0) + 0.1 * (burst[i - 90_000] ?? 0),
  );
}

describe('a continuous file', () => {
  const continuous = recording(['HNE', 'HNN'].map((channel, i) => component(channel, sequence(i + 1))));
  const at = (time_s: number) => ({
    ...continuous,
    event: { time_ns: addSeconds(continuous.components[0].start_ns!, time_s) },
  });

  test.each(['itaca', 'itaca-2011', 'raf', 'esd', 'converse-brady', 'ebasco', 'fling'])(
    '%s measures the aftershock that was named',
    async (pipeline) => {
      const { components } = await runOn(at(905), pipeline, QUICK);
      expect(Math.abs(pgaOf(components[0]) / (0.1 * peak(shaking(1))) - 1)).toBeLessThan(0.05);
    },
  );

  test('is bad where nothing arrives, and is not given the main shock', async () => {
    const { result } = await runOn(at(500), [{ use: 'isolate-event' }]);
    expect([result.grade, result.doubts]).toEqual(['bad', ['no-event']]);
    expect(pgaOf(result.components[0])).toBeLessThan(0.1);
  });

  test('is bad if it is measured whole under the name of the aftershock', async () => {
    const { result } = await runOn(at(905), [{ use: 'isolate-event', with: { trim: 'never' } }]);
    expect([result.doubts, result.components[0].acc.length]).toEqual([['other-event'], 120_000]);
  });

  test('gives one recording for each event of a catalogue, and doubts those that overlap', async () => {
    const origin = (id: string, time: string, magnitude: number) =>
      `- { id: ${id}, time: 2009-04-06T${time}Z, magnitude: ${magnitude} }`;
    const catalogue = [
      origin('main', '01:33:57', 6),
      origin('tiny', '01:34:05', 2),
      origin('after', '01:47:17', 4.5),
      origin('later', '03:00:01', 7),
    ];
    const text = esmText(
      Array.from(sequence(1), (x) => x.toFixed(4)),
      { EVENT_ID: '', EVENT_NAME: '' },
    );
    const dir = folder({ 'day.asc': text, 'events.yaml': catalogue.join('\n') });
    const { rows } = await runFiles('itaca', [`${dir}/day.asc`], {
      event: `${dir}/events.yaml`,
      set: QUICK,
      write: ['flatfile'],
    });
    expect(rows.map(({ event_id, doubts }) => [event_id, doubts.includes('overlap')])).toEqual([
      ['after', false],
      ['main', false],
      ['tiny', true],
    ]);
    expect(Number(rows[1].pga_cm_s2) / Number(rows[0].pga_cm_s2)).toBeCloseTo(10, 0);
  });
});

test("a recording's cut is one window, and a channel's counts from its own start", async () => {
  const east = component('HNE', shaking(1));
  const input = recording([east, slice(component('HNN', shaking(2)), 500, 5999)]);
  const starts = async (use: string, channel?: string) => {
    const overrides = [{ record: input.id, channel, set: { cut: { from: 8, to: 30 } } }];
    return (await runOn(input, [{ use }], [], overrides)).components.map(({ offset_s }) => offset_s);
  };
  expect([await starts('cut'), await starts('cut', 'HNN'), await starts('cut@1')]).toEqual([
    [8, 8],
    [0, 13],
    [8, 13],
  ]);
});

needing('data')('faults put into L’Aquila AQV east', () => {
  const aqv = () => read('laquila-2009/AQV', /AQV/);
  const spoilt = async (change: (acc: Float64Array) => Float64Array) => {
    const { components, ...rest } = await aqv();
    return { ...rest, components: components.with(0, { ...components[0], acc: change(components[0].acc.slice()) }) };
  };
  const line = (acc: Float64Array) =>
    acc.map((x, i) => (i > 9000 && i < 9100 ? acc[9000] + ((acc[9100] - acc[9000]) * (i - 9000)) / 100 : x));
  const clipped = (acc: Float64Array) =>
    applyBiquads(
      acc.map((x) => Math.max(-250, Math.min(250, x))),
      butterworth('lowpass', 4, 50, 0.005),
      true,
    );

  test.each<[string, string, (acc: Float64Array) => Float64Array]>([
    ['stuck', 'bad', (acc) => acc.fill(0, 7000, 7040)],
    ['filled', 'doubtful', line],
    ['padding', 'doubtful', (acc) => acc.fill(0, 0, 2000)],
    ['clipping', 'bad', clipped],
    [
      'bursts',
      'bad',
      (acc) => acc.map((x, i) => (i > 12_000 && i < 12_100 ? x + 1500 * Math.sin(i) * Math.sin(0.37 * i * i) : x)),
    ],
    ['broken-channel', 'bad', (acc) => acc.map((x) => x / 80)],
    ['impossible-amplitude', 'bad', (acc) => acc.map((x) => x * 981)],
  ])('%s is %s, and spares the other components', async (code, grade, change) => {
    const [east, ...others] = (await itaca(await spoilt(change))).components;
    expect(east).toMatchObject({ grade, doubts: expect.arrayContaining([code]) });
    expect(others.map((one) => one.grade)).toEqual(['good', 'good']);
  });

  test('g read as cm/s² is bad', async () => {
    const input = await aqv();
    const { components } = await itaca({
      ...input,
      components: input.components.map((one) => ({ ...one, acc: one.acc.map((x) => x / 981) })),
    });
    expect(components.map(({ doubts }) => doubts)).toEqual(Array(3).fill(['impossible-amplitude']));
  });

  test.each([2000, 18_000, 90_000])('a gap at sample %d, clear of the shaking, is left out', async (at) => {
    const [east] = (await itaca(await spoilt((acc) => acc.fill(NaN, at, at + 200)))).components;
    // ESM publishes 644.2 cm/s².
    expect([east.channel, east.grade, Math.round(pgaOf(east))]).toEqual(['HNE', 'good', 644]);
  });

  test.each([-150, 150, 900])('an origin %d s off is doubted, and the main shock is still found', async (shift_s) => {
    const input = await aqv();
    const { components } = await itaca({
      ...input,
      event: { ...input.event, time_ns: addSeconds(input.event!.time_ns!, shift_s) },
    });
    expect([components[0].doubts, Math.round(pgaOf(components[0]))]).toEqual([['clock'], 644]);
  });

  test('a filter that takes the peak says which corner did, and that it was given', async () => {
    const [east] = (await itaca(await aqv(), ['itaca-bandpass.lowpass=3'])).components;
    expect(east.warnings).toContainEqual(
      expect.stringMatching(/low-pass at 3 Hz takes \d+% of the peak; that corner was given/),
    );
    expect([east.doubts, east.labels.corners]).toEqual([['peak-lost'], 'given']);
    expect([east.measures.usable_min_period_s.value, east.measures.usable_max_period_s.value]).toEqual([
      expect.closeTo(1.25 / 3),
      8,
    ]);
  });

  test('an offset survives resampling, a low-pass and scaling, and not a high-pass', async () => {
    const input = await aqv();
    const after = async (...steps: object[]) => (await runOn(input, [{ use: 'fling' }, ...steps])).components[2];
    const { measures, labels } = await after();
    const kept = await after(
      { use: 'resample', with: { rate_hz: 100 } },
      { use: 'butterworth', with: { lowpass: 10 } },
    );
    expect([kept.measures.pd_cm, kept.labels.offset]).toEqual([measures.pd_cm, labels.offset]);
    expect((await after({ use: 'scale', with: { factor: 2 } })).measures.pd_cm.value).toBeCloseTo(
      2 * measures.pd_cm.value,
    );
    const filtered = await after({ use: 'butterworth', with: { highpass: 0.1 } });
    expect([filtered.measures.pd_cm, filtered.labels.offset]).toEqual([undefined, undefined]);
  });
});

// The expected values are those of the data's README.
needing('data')('real records', () => {
  test.each([
    ['nc73291880', /BRIB.01.HH/, 'HHN', 'clipping'],
    ['ci37218996', /KCC/, 'HNE', 'no-event'],
    ['ak20419010', /8040.D3/, 'HNE', 'bursts'],
  ])('%s %s %s is bad for %s', async (event, id, channel, code) => {
    const { components } = await itaca(await screened(event, id));
    expect(components.find((one) => one.channel === channel)).toMatchObject({
      grade: 'bad',
      doubts: expect.arrayContaining([code]),
    });
  });

  test('TOW2 gives the earthquake that was named', async () => {
    const [east] = (await itaca(await screened('ci37218996', /TOW2/))).components;
    expect(pgaOf(east)).toBeCloseTo(5.5, 0);
  });

  test('CICLC gives its foreshock when that is named, and a doubt when none is', async () => {
    const input = await read('formats/csmip/CICLC.v1', /CLC/);
    const event = { time_ns: addSeconds(input.components[0].start_ns!, 24), magnitude: 5, ...input.station };
    const { components } = await itaca({ ...input, event });
    [57.4, 48.1, 49.4].forEach((pga, i) => expect(Math.abs(pgaOf(components[i]) / pga - 1)).toBeLessThan(0.1));
    expect((await itaca(input)).result.doubts).toEqual(['several-events']);
  });

  test('NP.1767 is good, and keeps its peaks despite a baseline step', async () => {
    const { components } = await itaca(await screened('nc73631381', /1767/));
    expect(components.map(({ grade, labels }) => [grade, labels.corners])).toEqual(Array(3).fill(['good', 'snr']));
    [12.38, 11.6, 12.45].forEach((pga, i) => expect(Math.abs(pgaOf(components[i]) / pga - 1)).toBeLessThan(0.05));
  });

  test.each([22, 24, 26, 28])('Chi-Chi TCU054, started at %d s in its P wave, keeps its peaks', async (from_s) => {
    const whole = await read('gnss/records/TW.TCU054..HNE.D.TW-1999-CHICHI.ACC.CV.ASC', /TCU054/);
    const [east] = (await itaca(whole, [`cut.from=${from_s}`])).components;
    const [{ acc }] = whole.components;
    expect(east.labels.corners).not.toBe('snr');
    expect(pgaOf(east) / peak(minus(acc, mean(acc)))).toBeGreaterThan(0.95);
  });

  test('floats that were corrected already are bad, and a west-pointing HNE is reversed', async () => {
    expect((await itaca(await read('screening/already-corrected', /NCOR/))).result.doubts).toContain('counts');
    const { components } = await itaca(await read('formats/mseed2/accel', /79435/));
    expect(components.find(({ channel }) => channel === 'HNE')?.azimuth_deg).toBe(90);
  });

  test('a seismometer gets no offset', async () => {
    const { components } = await runOn(await screened('ci38038071', /TPFO/), 'ebasco', QUICK);
    expect(components.map(({ measures, labels }) => [measures.pd_cm, labels.offset_reason])).toEqual(
      Array(3).fill([undefined, 'sensor']),
    );
  });

  test('eBASCO and fling doubt each other at TCU129', async () => {
    const branches = { ebasco: [{ use: 'cut-energy' }, { use: 'ebasco' }], fling: [{ use: 'fling' }] };
    const outcome = await runOn(await read('near-fault/CWB.TCU129.N', /TCU129/), [
      { branches },
      { use: 'check-offset' },
    ]);
    for (const { recording: result } of outcome.branches) expect(result.doubts).toContain('offsets-disagree');
    expect(outcome.branches).toHaveLength(2);
  });

  test('a film record takes an origin 15 s into it', async () => {
    const path = data('formats/csmip/ce23583r_HESPERIA.RAW');
    const [{ recording: film }] = await readInputs([path]);
    const time = new Date(Number(film.components[0].start_ns! / 1_000_000n) + 15_000).toISOString();
    const [named] = await readInputs(
      [path],
      undefined,
      `${folder({ 'event.yaml': `id: late\ntime: ${time}\n` })}/event.yaml`,
    );
    expect(named.recording.event?.id).toBe('late');
  });
});
