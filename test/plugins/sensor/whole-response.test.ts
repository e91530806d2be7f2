import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { ChannelEpoch, Contents, Reader, ResponseStage, Services } from '../../../src/core/api.js';
import { diskFile } from '../../../src/ingest/file.js';
import { responseXml } from '../../../src/plugins/formats/asdf/response-xml.js';
import { datalessReader } from '../../../src/plugins/formats/dataless/reader.js';
import { respReader } from '../../../src/plugins/formats/resp/reader.js';
import { stationXmlReader } from '../../../src/plugins/formats/stationxml/reader.js';
import { wholeResponse } from '../../../src/plugins/sensor/whole-response.js';
import { peak } from '../../../src/signal/index.js';
import { readInputs, runOn } from '../../support/engine.js';
import { data, folder } from '../../support/files.js';
import { needing, PEERS_PYTHON, python } from '../../support/needs.js';
import { component, recording, shaking } from '../../support/synthetic.js';
import { largestDifference } from '../../support/volumes.js';

const READERS = [stationXmlReader, respReader, datalessReader].map((one) => one.create({} as Services, {}) as Reader);
const OBSPY_FILES = ['BN.LPW._.BHE.dataless', 'RESP.regression_1'];
const FULL = [{ use: 'remove-response', with: { method: 'full' } }];

function epochsIn(path: string): readonly ChannelEpoch[] {
  const file = diskFile(path);
  return (READERS.find((reader) => reader.detect(file))!.read(file) as Contents).channels!;
}

const counts = (stages?: ResponseStage[], sensitivity = 1000) =>
  recording([
    component('HNE', shaking(1, 3000), {
      uncalibrated: 'counts',
      response: { input_unit: 'M/S**2', sensitivity, frequency_hz: 1, stages },
    }),
  ]);

test('a plain gain is divided out, with its sign, and a wrong overall sensitivity is a doubt', async () => {
  const given = counts([{ input_unit: 'M/S**2', gain: -4 }, { gain: 500 }]);
  const [{ acc, grade, warnings }] = (await runOn(given, FULL)).components;
  expect(
    largestDifference(
      acc,
      given.components[0].acc.map((count) => count / -20),
    ),
  ).toBeLessThan(1e-12);
  expect([grade, warnings]).toEqual(['doubtful', [expect.stringMatching(/multiply to -2000, but .* is 1000/)]]);
});

test('filters that end at another rate than the trace has are a doubt', async () => {
  const decimation = { rate_hz: 1000, factor: 5, offset: 0, delay_s: 0, correction_s: 0 };
  const [{ warnings }] = (await runOn(counts([{ gain: 1000, decimation }]), FULL)).components;
  expect(warnings).toEqual([expect.stringMatching(/end at 200 Hz, but the trace has 100 Hz/)]);
});

test.each([
  [undefined, /has no stages/],
  [[{ input_unit: 'M/S', gain: 1000 }], /first stage to M\/S/],
  [[{ gain: 1000 }, {}], /stage 2 .* no gain/],
  [[{ gain: 1000, filter: { kind: 'list', points: [] } }], /list of values/],
  [
    [{ gain: 1000, filter: { kind: 'coefficients', variable: 'z', numerator: [1, 2], denominator: [] } }],
    /sampling rate/,
  ],
])('a response that cannot be removed whole is rejected (%#)', async (stages, cause) => {
  expect((await runOn(counts(stages as ResponseStage[]), FULL)).dropped).toMatchObject([
    { status: 'rejected', reason: expect.stringMatching(cause) },
  ]);
});

needing('data')('a pole-zero file that contradicts itself', () => {
  test('is rejected for the unit that it names', async () => {
    const [{ recording: given }] = await readInputs([data('misread/sacpz')]);
    expect((await runOn(given, [{ use: 'remove-response' }])).dropped[0].reason).toMatch(
      /response is to M and .* SENSITIVITY is per M\/S\*\*2/,
    );
  });
});

needing('data', 'obspy')("ObsPy's evalresp", () => {
  const filesIn = (path: string) => readdirSync(data(path)).map((name) => data(path, name));

  test('gives the same response from StationXML, RESP and dataless SEED, and from the StationXML that we write', () => {
    const paths = [
      ...['CLC', 'LRL', 'MPM'].map((code) => data(`ridgecrest-2019/raw/CI.${code}.xml`)),
      ...filesIn('misread/responses'),
      // ObsPy's own samples, with dictionaries and a filter that spans two blockettes.
      ...python(
        `import obspy.core.util as u\nresult = [u.get_example_file(name) for name in given]`,
        OBSPY_FILES,
        PEERS_PYTHON,
      ),
      data('formats/sacpz/RESP.NZ.CRLZ.10.HHZ'),
      data('formats/stationxml/IRIS_single_channel_with_response.xml'),
      data('services/station/napa-ncedc-response.xml'),
    ];
    const ours = paths.map(epochsIn);
    const minimal = readFileSync(paths[paths.length - 2], 'utf8');
    const written = ours.map(([{ response }]) => {
      const text = minimal.replace(/<Response>.*<\/Response>/s, responseXml(response!, false));
      return `${folder({ 'ours.xml': text })}/ours.xml`;
    });
    const theirs = python(
      `import numpy as np, obspy
def of(path, rate=None):
    found = []
    for channel in (c for n in obspy.read_inventory(path) for s in n for c in s):
        last = [s for s in channel.response.response_stages if s.decimation_factor][-1]
        hz = np.geomspace(0.01, 0.4 * last.decimation_input_sample_rate / last.decimation_factor, 40)
        values = channel.response.get_evalresp_response_for_frequencies(hz, 'DEF')
        found.append(dict(channel=channel.code, start=str(channel.start_date.ns), hz=hz, re=values.real, im=values.imag))
    return found
result = [of(path) for path in given]`,
      [...paths, ...written],
      PEERS_PYTHON,
    );
    const misfit = ({ response }: ChannelEpoch, { hz, re, im }) => {
      const at = wholeResponse(response!);
      return Math.max(...hz.map((f, k) => Math.hypot(at(f)[0] - re[k], at(f)[1] - im[k]) / Math.hypot(re[k], im[k])));
    };
    for (const [i, epochs] of ours.entries()) {
      expect(epochs.map(({ channel, start_ns }) => [channel, String(start_ns)])).toEqual(
        theirs[i].map(({ channel, start }) => [channel, start]),
      );
      for (const [k, epoch] of epochs.entries())
        expect(misfit(epoch, theirs[i][k]), `${paths[i]} ${k}`).toBeLessThan(1e-6);
      expect(misfit(epochs[0], theirs[paths.length + i][0]), `${paths[i]}, written`).toBeLessThan(1e-6);
    }
  });

  test("gives CI.CLC's acceleration, whose vertical peak is not the sensitivity's", async () => {
    const paths = ['CI.CLC..HNZ.mseed', 'CI.CLC.xml'].map((name) => data('ridgecrest-2019/raw', name));
    const [{ recording: given }] = await readInputs(paths);
    const level = (acc: Float64Array) => {
      const before = acc.subarray(500, 1500).reduce((sum, value) => sum + value) / 1000;
      return acc.map((value) => value - before).subarray(500, -500);
    };
    const removed = async (method: string, more = {}) =>
      level((await runOn(given, [{ use: 'remove-response', with: { method, ...more } }])).components[0].acc);
    const prefilter_hz = [0.01, 0.02, 40, 45];
    const [whole, band] = python(
      `import obspy
trace, inventory = obspy.read(given['paths'][0])[0], obspy.read_inventory(given['paths'][1])
result = [100 * trace.copy().remove_response(inventory, 'ACC', water_level=60, pre_filt=corners, taper_fraction=0.01).data for corners in (None, given['prefilter_hz'])]`,
      { paths, prefilter_hz },
      PEERS_PYTHON,
    ).map((values) => level(Float64Array.from(values)));
    const [full, plain] = [await removed('full'), await removed('sensitivity')];
    expect(largestDifference(full, whole) / peak(whole)).toBeLessThan(0.005);
    expect(largestDifference(await removed('full', { prefilter_hz }), band) / peak(band)).toBeLessThan(0.005);
    expect(Math.abs(peak(full) / peak(plain) - 1)).toBeGreaterThan(0.1);
  });
});
