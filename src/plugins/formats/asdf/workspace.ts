import { defineWriter, isVertical, type Component, type Outcome } from '../../../core/api.js';
import { RADIANS } from '../../../signal/index.js';
import {
  distinctNames,
  productsOf,
  seedCodes,
  startOrPlaceholder,
  underscored,
  type Product,
} from '../../../toolkit/index.js';
import { imprintOf } from '../shared/imprint.js';
import { asciiJson } from '../shared/stamp.js';
import { ASDF_ROOT, writeHdf5, type Entry } from './hdf5-write.js';
import { quakeMl } from './quakeml.js';
import { stationXml } from './stationxml.js';
import { seedId, waveformName } from './tags.js';
import { traceProvenance } from './workspace-provenance.js';

export const workspaceWriter = defineWriter({
  name: 'gmprocess',
  version: '1',
  summary: "records/ID.workspace.hdf: the input and each branch's acceleration, as a workspace that gmprocess opens.",
  create: () => ({
    write: (outcome, store) =>
      store.writeWith(`records/${outcome.input.id}.workspace.hdf`, (path) =>
        writeHdf5(path, ASDF_ROOT, workspaceOf(outcome)),
      ),
  }),
});

/** gmprocess finds a waveform by the tag `EVENT_LABEL`, and all else about it under `NET.STA.LOC.CHA_TAG`. */
function workspaceOf(outcome: Outcome): Entry[] {
  const { input, trail } = outcome;
  const { inputs, results } = productsOf(outcome);
  const { network, station } = seedCodes(input.station);
  const group = `${network}.${station}`;
  const event = underscored(input.event?.id ?? input.id.slice(input.id.lastIndexOf('.') + 1));
  const labels = labelsOf(outcome);
  // gmprocess rotates for itself, and takes every channel of a sensor for a recorded one.
  const recorded = results.filter(({ component }) => !component.derived);
  // A channel has one direction, so an input whose results were rotated under its name must give way to them.
  const isTurned = (input: Product) =>
    recorded.some(
      ({ channel, component }) => channel === input.channel && polarityBetween(component, input.component) === 0,
    );
  const products = [...inputs.filter((one) => !isTurned(one)), ...recorded];
  const firsts = products.filter((one) => one === products.find(({ channel }) => channel === one.channel));
  const standard = { source_file: trail.inputs[0]?.name ?? '', structure_type: input.station.housing ?? '' };
  const stats = asciiJson({ standard, format_specific: {} });
  const json = (kind: string, name: string, text: string) => ({
    path: `AuxiliaryData/${kind}/${group}/${name}`,
    data: Uint8Array.from(Buffer.from(text)),
  });

  const entries = products.flatMap((product): Entry[] => {
    const { component, branch } = product;
    const tag = `${event}_${labels.get(branch)}`;
    const name = `${seedId(product)}_${tag}`;
    const first = firsts.find(({ channel }) => channel === product.channel) ?? product;
    const attributes = {
      starttime: startOrPlaceholder(component),
      sampling_rate: 1 / component.dt_s,
      event_id: { ascii: event },
    };
    return [
      {
        path: `Waveforms/${group}/${waveformName(product, component.acc.length, tag)}`,
        data: samplesOf(component, first.component),
        attributes,
      },
      ...(component.uncalibrated === 'counts'
        ? []
        : [{ path: `Provenance/${name}`, data: traceProvenance(trail, product) }]),
      json('TraceProcessingParameters', name, asciiJson(parametersOf(outcome, product))),
      json('StreamSupplementalStats', `${seedId(product).slice(0, -1)}_${tag}`, stats),
    ];
  });
  return [
    { path: 'QuakeML', data: quakeMl(input.event ?? {}, `smi:local/${event}`) },
    { path: `Waveforms/${group}/StationXML`, data: stationXml(outcome, firsts, stats) },
    { path: 'Provenance' },
    { path: 'AuxiliaryData' },
    // The channels of a sensor share its stats.
    ...new Map(entries.map((entry) => [entry.path, entry])).values(),
  ];
}

/** By branch. A label has no underscore, and gmprocess looks for `default` unless it is told another. */
function labelsOf({ branches }: Outcome): Map<string | undefined, string> {
  const distinct = distinctNames();
  const label = (name: string) => distinct(name.replace(/[^A-Za-z0-9]/g, '')).replace('_', '');
  return new Map([
    [undefined, label('unprocessed')],
    ...branches.map(({ name }) => [name, label(branches.length === 1 ? 'default' : name)] as const),
  ]);
}

/** gmprocess knows counts by their being integers, and a channel's direction only from the StationXML, which has the first's. */
function samplesOf(component: Component, first: Component): Entry['data'] {
  const { acc, uncalibrated, channel } = component;
  if (uncalibrated === 'counts' && acc.every((count) => count === (count | 0))) return Int32Array.from(acc);
  const polarity = polarityBetween(component, first);
  if (polarity === 0)
    throw new Error(`the branches turn ${channel} different ways, but a workspace gives it one direction`);
  return polarity < 0 ? acc.map((sample) => -sample) : acc;
}

/** -1 if they point opposite ways, 0 if they lie on different axes, and else 1. */
function polarityBetween(a: Component, b: Component): number {
  const angle = isVertical(a) ? 'dip_deg' : 'azimuth_deg';
  const cosine = Math.cos(((a[angle] ?? NaN) - (b[angle] ?? NaN)) * RADIANS);
  return Math.abs(cosine) < 0.9999 ? 0 : cosine < 0 ? -1 : 1;
}

function parametersOf(outcome: Outcome, product: Product): object {
  const { grade, doubts = [], measures, method } = product.component;
  const [highpass, lowpass] = [measures.highpass_hz?.value, measures.lowpass_hz?.value];
  return {
    groundline: imprintOf(outcome, product),
    corner_frequencies: method === 'P' ? { type: 'constant', highpass, lowpass } : undefined,
    // gmprocess leaves a trace with a failure out of its tables.
    failure: grade === 'bad' ? { module: 'groundline', reason: `graded bad: ${doubts.join(', ')}` } : undefined,
  };
}
