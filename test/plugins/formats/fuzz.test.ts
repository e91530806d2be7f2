import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inspectFiles } from '../../support/engine.js';
import { data, folder } from '../../support/files.js';
import { needing } from '../../support/needs.js';

/** A small file for each parser. The agencies' older layouts are mutated in damage.test.ts too. */
const SAMPLES = [
  ...[
    'china/ua0001.dat',
    'knet-csv/EHM0012408081643.csv',
    'jma/Q416EED018.csv',
    'ecuador/EJEMPLO.txt',
    'opensees/elCentro.at2',
  ],
  ...[
    'spanish-headers/20260525-215152-A02F-HNN.txt',
    'spanish-headers/SGC2026pqqmro_CTRUJ_10.anc',
    'usc-vol1/274o42pv.s0c',
    'usc-vol2/274o42pv.s0a',
  ],
  ...[
    'recorders/BI008_MEMA-04823.evt',
    'recorders/20160603_1910n.gcf',
    'responses/RESP.BW.FURT..EHZ',
    'responses/dataless.seed.BW_FURT',
  ],
]
  .map((name) => `misread/${name}`)
  .concat(
    [
      'esm/older/19971014_152309ITDPC_NCR__UPX.DAT',
      'sac/test.sac',
      'sac/sacio_imp.alpha',
      'sac/sacio_test_uneven_small.sac',
      'mseed2/edge/two_channels.mseed',
      'mseed3/fdsn/reference-sinusoid-steim2.mseed3',
      'gse2/sta2.gse2',
      'ascii/slist_float.ascii',
      'ascii/tspair_float.ascii',
      'ascii/eqsig/test_motion_dt0p01.txt',
      'stationxml/IRIS_single_channel_with_response.xml',
      'sacpz/IU_ANMO_00_BHZ.sacpz',
      'quakeml/usgs_event.xml',
      'cosmos/Cosmos12TimeSeriesTest.v1',
      'csmip/CE01336_CHAN01.V2',
      'smc/0111a.smc',
      'knet/test.knet',
    ].map((name) => `formats/${name}`),
    'services/comcat/napa-rupture.json',
    'ridgecrest-2019/event.yaml',
  );
const RUNS = Number(process.env.GROUNDLINE_FUZZ_RUNS ?? 20);
const INTERNAL =
  /undefined(?! entity)|Cannot |is not a function|is not iterable|Invalid (typed )?array|Invalid time|out of range|outside the bounds|BigInt|\[object|call stack|must be a/;
const PIECES = [
  '',
  '9',
  '-',
  '\n',
  'x',
  '1e999',
  '99999999999',
  '0',
  ' ',
  ',',
  '.',
  '"',
  '[',
  '\0',
  '\xff\xff\xff\xff',
  '\x7f',
];

needing('data')('mutated files', () => {
  it.each(SAMPLES)('%s gives a result or a message for its user', async (name) => {
    const whole = readFileSync(data(name), 'latin1').slice(0, 80_000);
    // Most edits fall in the header. An overwrite keeps a binary file's layout, and a splice breaks it.
    const at = fc.oneof(...[80, 800, 3500].map((reach) => fc.nat(Math.min(reach, whole.length))));
    const edit = fc.tuple(at, fc.constantFrom(...PIECES), fc.option(fc.nat(40), { freq: 2 }));
    const plan = fc.tuple(fc.array(edit, { minLength: 1, maxLength: 4 }), fc.option(at, { freq: 2 }), fc.nat(3));
    const mutants = fc.sample(plan, { seed: 18, numRuns: RUNS, unbiased: true }).map(([edits, cut, odds]) => {
      const text = edits.reduce(
        (mutant, [from, put, length]) => mutant.slice(0, from) + put + mutant.slice(from + (length ?? put.length)),
        whole,
      );
      return Buffer.from(odds === 0 ? text.slice(0, cut ?? undefined) : text, 'latin1');
    });
    const files = Object.fromEntries(mutants.map((bytes, i) => [`${i}/${basename(name)}`, bytes]));
    const { traces, unreadable, skipped } = await inspectFiles([folder(files)], ['read.units=m/s2']);
    const said = [
      ...[...unreadable, ...skipped].map(({ reason }) => reason),
      ...traces.flatMap(({ warnings }) => warnings),
    ];
    expect(said.length).toBeGreaterThan(0);
    expect([...new Set(said.filter((text) => INTERNAL.test(text)))]).toEqual([]);
  });
});
