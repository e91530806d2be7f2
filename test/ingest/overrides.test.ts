import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { matchOverrides } from '../../src/ingest/overrides/match.js';
import { readOverrides } from '../../src/ingest/overrides/read.js';
import { pipelineOf, runFiles } from '../support/engine.js';
import { folder } from '../support/files.js';
import { esmStation } from '../support/synthetic.js';

async function read(name: string, content: string | Uint8Array, pipeline: string | object[] = 'itaca') {
  const warnings: string[] = [];
  const path = join(folder({ [name]: content }), name);
  return { overrides: readOverrides(path, await pipelineOf(pipeline), (text) => warnings.push(text)), warnings };
}

describe('readOverrides', () => {
  const EXPECTED = [
    { record: 'AQV', set: { 'itaca-bandpass': { highpass: 0.15 }, cut: { from: 2.5 } }, labels: { trigger: 'late' } },
    { record: 'AQK', channel: 'HNZ', decision: 'reject', reason: 'più rumore, clipped' },
  ];
  const SHEET =
    'Review of April\r\n\r\nRecord;Channel;High-pass (Hz);from_s;Trigger;Decision;Reason;Notes\r\nAQV;;0,15;2,5;Late;;;x\r\n;;;;;;;\r\nAQK;HNZ;n/a;;;Rejected;più rumore, clipped;x\r\n';

  test.each([
    [
      'o.yaml',
      'version: 1\noverrides:\n  - record: AQV\n    set: { highpass: 0.15, cut.from: 2.5 }\n    labels: { trigger: late }\n  - { record: AQK, channel: HNZ, decision: reject, reason: "più rumore, clipped" }\n',
    ],
    ['o.json', JSON.stringify({ overrides: EXPECTED })],
    [
      'o.csv',
      'record,channel,highpass,cut.from,trigger,decision,reason\nAQV,,0.15,2.5,late,,\nAQK,HNZ,,,,reject,"più rumore, clipped"\n',
    ],
    ['latin.csv', Buffer.from(SHEET, 'latin1')],
    ['utf16.txt', Buffer.from(`\ufeff${SHEET.replaceAll(';', '\t')}`, 'utf16le')],
  ])('%s', async (name, content) => {
    expect(await read(name, content)).toEqual({ overrides: EXPECTED, warnings: [] });
  });

  test.each([
    ['o.csv', 'record,highpas\nA,1', /o.csv: in the header: "highpas" is no option or label. Did you mean "highpass"/],
    ['o.csv', 'record,highpass,Remarks\nA,#REF!,x', /^[^\n]*o.csv:2: highpass is "#REF!"/],
    ['o.csv', 'record,highpass (s)\nA,10', /"highpass \(s\)" is no option/],
    [
      'o.csv',
      'record,highpass,trigger\nA,-1,\nB,,soon',
      /o.csv:2: highpass is -1.*\n.*o.csv:3: trigger is "soon".*late, normal/,
    ],
    ['o.csv', 'record,decision\nA,maybe\n,reject', /o.csv:2: decision is "maybe".*\n.*o.csv:3: the record is missing/],
    [
      'o.yaml',
      'overrides:\n  - record: A\n    set: { cut.form: 1 }',
      /o.yaml:3:12: cut has no option "form". Did you mean "from"/,
    ],
    ['o.yaml', 'overrides:\n  - record: A\n    set: { itaca-bandpas.order: 1 }', /Did you mean "itaca-bandpass"/],
    [
      'o.yaml',
      'overrides:\n  - record: A\n    set: { order: two }',
      /o.yaml:3:19: order is "two"; expected a whole number/,
    ],
    ['o.yaml', 'version: 3\noverrides: []', /o.yaml:1:10: version is 3/],
  ])('%s %j is refused', async (name, content, message) => {
    await expect(read(name, content)).rejects.toThrow(message);
  });

  test("another pipeline's options are only a warning", async () => {
    const { overrides, warnings } = await read('o.csv', 'record,ebasco.t1_s,degree,reason\nA,3,2,why\nB,4,,');
    expect(overrides).toEqual([]);
    expect(warnings).toEqual(['ebasco.t1_s', 'degree'].map((name) => expect.stringContaining(`takes "${name}"`)));
  });

  test('a bare option goes to one of two steps of a stage, or asks which', async () => {
    const { overrides } = await read('o.csv', 'record,highpass,lowpass\nA,0.2,20', 'converse-brady');
    expect(overrides[0].set).toEqual({ 'high-pass': { highpass: 0.2 }, 'low-pass': { lowpass: 20 } });
    await expect(read('o.csv', 'record,order\nA,3', 'converse-brady')).rejects.toThrow(
      'low-pass.order or high-pass.order',
    );
  });

  test('a cell may hold a list, but no comma that could be read two ways', async () => {
    const { overrides } = await read('o.csv', 'record,spikes_s\nA,1.5 2\nB,"1.5, 2"\nC,7', 'raf');
    expect(overrides.map(({ set }) => set?.['replace-spikes'].spikes_s)).toEqual([[1.5, 2], [1.5, 2], [7]]);
    await expect(read('o.csv', 'record;spikes_s\nA;1,5', 'raf')).rejects.toThrow('write decimal points');
  });

  test('reaches the results', async () => {
    const steps = [{ use: 'pick-corners' }, { use: 'itaca-bandpass' }];
    const text =
      'record,channel,highpass,decision,reason\nXX.SYN..HN.TEST,,0.3,,\nXX.SYN..HN.TEST,HNN,0.4,,\nXX.SYN..HN.TEST,HNZ,,reject,noisy';
    const { rows } = await runFiles(steps, [folder(esmStation())], await read('o.csv', text, steps));
    expect(rows.map((row) => row.highpass_hz || row.reason)).toEqual(['0.3', '0.4', 'rejected by an analyst: noisy']);
  });
});

describe('matchOverrides', () => {
  const sources = [{ channel: 'HNE' }, { channel: 'HNZ' }];
  const jobs = ['IT.AQV..HN.E1', 'IT.AQK..HN.E1', 'IT.AQK..HN.E2'].map((id) => ({ id, sources }));

  test.each(['IT.AQV..HN.E1', 'it.aqv..hn.e1', 'IT.AQV..HN', 'IT.AQV', 'aqv', 'AQV.E1'])(
    '%s names a recording',
    (record) => {
      expect(matchOverrides([{ record, channel: 'z' }], jobs)).toEqual({
        matched: [{ record: 'IT.AQV..HN.E1', channel: 'HNZ' }],
        warnings: [],
      });
    },
  );

  test('uses none that names nothing, or several', () => {
    expect(matchOverrides([{ record: 'AQ' }, { record: 'AQV', channel: 'HNN' }, { record: 'AQK' }], jobs)).toEqual({
      matched: [],
      warnings: [
        'the override for AQ matches nothing in the inputs',
        'the override for AQV HNN matches nothing in the inputs',
        'the override for AQK is not used: it matches 2, such as IT.AQK..HN.E1 and IT.AQK..HN.E2',
      ],
    });
  });

  test('warns when two disagree', () => {
    const overrides = ['AQV', 'IT.AQV'].map((record, from) => ({ record, set: { cut: { from } } }));
    expect(matchOverrides(overrides, jobs).warnings).toEqual([
      'the overrides give cut.from of IT.AQV..HN.E1 as 0 and then as 1; the last is used',
    ]);
  });
});
