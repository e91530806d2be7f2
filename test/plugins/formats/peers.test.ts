import { beforeAll, expect, test } from 'vitest';
import type { Outcome } from '../../../src/core/api.js';
import { peak } from '../../../src/signal/index.js';
import { readInputs } from '../../support/engine.js';
import { data } from '../../support/files.js';
import { needing, PEERS_PYTHON, python } from '../../support/needs.js';
import { CREDIT, exportOf, PUBLISHER, published } from '../../support/published.js';
import { largestDifference } from '../../support/volumes.js';

const STEPS = [
  { use: 'remove-response' },
  { use: 'cut', with: { from: 25, to: 55 } },
  { use: 'butterworth', with: { highpass: 0.1, lowpass: 30 } },
  { use: 'spectra', with: { periods: [0.1, 1] } },
];

needing('data', 'obspy')("other people's programs", () => {
  const raw = (name: string) => data('ridgecrest-2019/raw', name);
  let outcome: Outcome;
  beforeAll(async () => {
    const files = ['CI.CLC..HNE.mseed', 'CI.CLC..HNN.mseed', 'CI.CLC..HNZ.mseed', 'CI.CLC.xml'].map(raw);
    const [{ recording }] = await readInputs(files, undefined, data('ridgecrest-2019/event.yaml'));
    outcome = await published(recording, PUBLISHER, { credit: CREDIT }, STEPS);
  });
  const results = () => outcome.branches[0].recording.components;

  test('ObsPy reads our miniSEED, SAC and GSE2 without a warning', async () => {
    // One of a pair of opposite traces has a negative checksum.
    const [branch] = outcome.branches;
    const components = results().map((one) => ({ ...one, acc: one.acc.map((sample) => -sample) }));
    const opposite = { ...outcome, branches: [{ ...branch, recording: { ...branch.recording, components } }] };
    const cases = [
      ['mseed', outcome, 0],
      ['sac', outcome, 2e-7],
      ['gse2', outcome, 1e-7],
      ['gse2', opposite, 1e-7],
    ] as const;
    const paths = [];
    for (const [writer, one] of cases)
      paths.push((await exportOf(writer, one)).filter((path) => path.includes('.ACC.')));
    const found = python(
      `import warnings, numpy as np, obspy
warnings.simplefilter('error', UserWarning)
def of(path):
    (trace,) = obspy.read(path)
    step = trace.stats.calib * 4e-7 * np.pi ** 2 if path.endswith('.gse') else 1
    return dict(id=trace.id, start=str(trace.stats.starttime.ns), rate=trace.stats.sampling_rate, acc=trace.data.astype(float) * step)
result = [[of(path) for path in paths] for paths in given]`,
      paths,
      PEERS_PYTHON,
    );
    for (const [i, [writer, one, tolerance]] of cases.entries()) {
      for (const [k, { channel, acc, start_ns }] of one.branches[0].recording.components.entries()) {
        expect(found[i][k], writer).toMatchObject({ id: `CI.CLC..${channel}`, rate: 100 });
        expect(Math.abs(Number(BigInt(found[i][k].start) - start_ns!)), writer).toBeLessThanOrEqual(
          writer === 'gse2' ? 5e5 : 1e3,
        );
        expect(largestDifference(found[i][k].acc, acc), writer).toBeLessThanOrEqual(tolerance * peak(acc));
      }
    }
  });

  test('pyasdf reads a volume, with its grades, its publisher and the whole response', async () => {
    const [path] = await exportOf('asdf', outcome);
    const found = python(
      `import io, h5py, numpy as np, obspy, pyasdf
from obspy.io.stationxml.core import validate_stationxml
volume = pyasdf.ASDFDataSet(given['path'], mode='r')
station = volume.waveforms['CI.CLC']
tag = lambda part: next(tag for tag in station.get_waveform_tags() if tag.startswith('00_hne') and part in tag)
trace, inventory = station[tag('_acc_m')][0], station.StationXML
ours, theirs = (one.get_response(trace.id, trace.stats.starttime).get_evalresp_response(0.01, 256, 'ACC')[0][1:110]
                for one in (inventory, obspy.read_inventory(given['xml'])))
spectra = volume.auxiliary_data.Spectra.CI_CLC
result = dict(
    acc=trace.data, magnitude=volume.events[0].preferred_magnitude().mag,
    header=volume.auxiliary_data.Headers.CI_CLC[tag('_acc_m')].parameters,
    rotd=[spectra[name].parameters['grade'] for name in spectra.list() if 'rotd50_sa' in name],
    misfit=np.abs(ours / theirs - 1).max(), sender=inventory.sender, vault=inventory[0][0].vault,
    comments=[one.value for one in inventory[0].comments], provenance=volume.provenance.groundline.get_provn(),
    faults=[str(one) for one in validate_stationxml(io.BytesIO(h5py.File(given['path'])['Waveforms/CI.CLC/StationXML'][()].tobytes()))[1]])`,
      { path, xml: raw('CI.CLC.xml') },
      PEERS_PYTHON,
    );
    expect(largestDifference(found.acc, results()[0].acc)).toBe(0);
    expect(found.misfit).toBeLessThan(1e-9);
    expect(found).toMatchObject({
      ...{ magnitude: 7.1, rotd: ['doubtful'], sender: PUBLISHER.institution, vault: 'building', faults: [] },
      header: {
        grade: 'doubtful',
        doubts: 'odd-header stale',
        housing: 'building',
        floor: '-2',
        data_license: CREDIT.licence,
      },
      comments: expect.arrayContaining([`licence: ${CREDIT.licence}`, `doi: ${PUBLISHER.doi}`]),
      provenance: expect.stringContaining('actedOnBehalfOf'),
    });
  });

  test("a workspace answers gmprocess's look-ups as its own two workspaces do", async () => {
    const [path] = await exportOf('gmprocess', outcome);
    const own = ['ci38038071', 'nc71126864'].map((id) => data(`formats/asdf/gmprocess_${id}_workspace.h5`));
    const [ours, ...theirs] = python(
      `import json, pyasdf
def of(path):
    space = pyasdf.ASDFDataSet(path, mode='r')
    event = space.events[0].resource_id.id.replace('smi:local/', '')
    station = space.waveforms[space.waveforms.list()[0]]
    labels = {tag.split('_')[-1] for tag in station.get_waveform_tags()}
    (label,) = labels - {'unprocessed'}
    raw, trace = station[event + '_unprocessed'][0], station[event + '_' + label][0]
    name, site = f'{trace.id}_{event}_{label}', station.StationXML.select(channel=trace.stats.channel, time=trace.stats.starttime)[0][0]
    steps = [(one.identifier.localpart.split('_')[1], {key.localpart: value for key, value in one.attributes}) for one in space.provenance[name].get_records()]
    stored = space.auxiliary_data.TraceProcessingParameters[trace.stats.network + '.' + trace.stats.station][name].data
    layout = dict(
        types=[str(one.dtype) for one in (raw.data, trace.data, stored)], agents=[kind for kind, _ in steps[:3]],
        unit=[fields['output_units'] for kind, fields in steps if kind == 'rr'][-1],
        filters=sorted({kind for kind, fields in steps if 'corner_frequency' in fields}),
        corners=sorted(json.loads(''.join(map(chr, stored[:])))['corner_frequencies']),
        description=sorted(json.loads(site.description)), linked=trace.stats.asdf.event_ids[0].id == event,
        input_unit=site[0].response.instrument_sensitivity.input_units.upper(), origins=len(space.events[0].origins))
    return dict(layout=layout, label=label, acc=trace.data, raw=raw.data)
result = [of(given[0])] + [of(path)['layout'] for path in given[1:]]`,
      [path, ...own],
      PEERS_PYTHON,
    );
    expect(theirs).toEqual([ours.layout, ours.layout]);
    expect(ours.label).toBe('default');
    expect([
      largestDifference(ours.acc, results()[0].acc),
      largestDifference(ours.raw, outcome.input.components[0].acc),
    ]).toEqual([0, 0]);
    const [{ recording: again }] = await readInputs([path], ['read.select=processed']);
    expect(largestDifference(again.components[2].acc, results()[2].acc)).toBe(0);
  });
});
