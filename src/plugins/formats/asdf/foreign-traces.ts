import type { ChannelEpoch, Earthquake, Trace } from '../../../core/api.js';
import { underscored } from '../../../toolkit/index.js';
import { describeDyna } from '../shared/dyna.js';
import { esmKind } from '../shared/esm-name.js';
import { parseQuakeMl } from '../shared/quakeml.js';
import { parseStationXml } from '../shared/stationxml.js';
import type { Node } from './hdf5.js';
import type { Lineage, Lineages } from './lineage.js';
import { timingOf } from './manifest.js';
import type { StoredTrace } from './own-traces.js';
import { headerOf, waveformsOf } from './waveforms.js';

const ESM_TAG = /_(acc|vel|dis)_(cv|[am][a-z](?:_\w+)?)$/i;
/** ASDF's own word, and gmprocess's. */
const RAW_TAG = /(^|_)(raw|raw_recording|unprocessed)$/i;

/** A trace, or why its waveform cannot be read. */
export type Found = StoredTrace & { readonly fault?: Error };

export function eventsOf(root: Node): Earthquake[] {
  const catalogue = root.child('QuakeML')?.text().trim();
  return catalogue ? parseQuakeMl(catalogue) : [];
}

/** One station's traces in a volume that another program wrote. One damaged waveform does not take the others. */
export function foreignTraces(root: Node, group: string, events: readonly Earthquake[], lineages: Lineages): Found[] {
  let inventory: ChannelEpoch[] | undefined;
  const readInventory = () => {
    const text = root.child(`Waveforms/${group}/StationXML`)?.text().trim();
    return text ? parseStationXml(text) : [];
  };

  return waveformsOf(root, group).map((waveform): Found => {
    const { path, id, tag } = waveform;
    const [network, station, location, channel] = id.split('.');
    const codes = { path, network, station, location, channel };
    try {
      const node = root.at(path);
      const { start_ns, dt_s } = timingOf(node, path);
      const { event_id, provenance_id } = node.attributes();
      if (node.shape.length !== 1) throw new Error(`${path} has ${node.shape.length} dimensions; expected one`);
      const header = headerOf(root, waveform);
      const dyna = header && describeDyna(header, '');
      const [, type, code] = ESM_TAG.exec(tag) ?? [];
      const event = merged(eventOf(events, event_id?.toString(), tag), dyna?.event);
      const kind = type
        ? esmKind(type, code)
        : (dyna ?? kindOf(tag, event, node.isInteger, lineages.find(root, waveform, provenance_id?.toString())));
      const epochs = (inventory ??= readInventory()).filter((epoch) => isOf(epoch, codes, start_ns));
      const [epoch] = epochs as (ChannelEpoch | undefined)[];
      const unit = dyna?.unit ?? kind.unit;
      // Processed floats are no longer counts, whatever response lies beside them.
      const isCounts = unit === undefined ? kind.history === 'unprocessed' : /^counts?$/i.test(unit);
      const sensitivities = new Set(epochs.map(({ response }) => response?.sensitivity.toPrecision(4)));
      if (isCounts && sensitivities.size > 1)
        throw new Error(`the StationXML gives ${sensitivities.size} different responses for the time of ${id}`);
      return {
        ...codes,
        start_ns,
        dt_s,
        count: node.shape[0],
        unit,
        quantity: kind.quantity,
        history: kind.history,
        processing: kind.processing,
        event,
        site: merged(epoch?.site, dyna?.site),
        instrument: merged(epoch?.instrument, dyna?.instrument),
        azimuth_deg: epoch?.azimuth_deg,
        dip_deg: epoch?.dip_deg,
        response: isCounts ? epoch?.response : undefined,
        labels: dyna?.labels,
        warn: dyna?.warn,
        header,
      };
    } catch (error) {
      // Counts need no unit, so nothing is reported before the fault itself.
      return { ...codes, history: 'unknown', count: 0, unit: 'counts', fault: error as Error };
    }
  });
}

function isOf(epoch: ChannelEpoch, trace: Pick<Trace, 'location' | 'channel'>, at_ns: bigint): boolean {
  const plain = (location: string) => (location === '--' ? '' : location);
  const { start_ns = at_ns, end_ns = at_ns + 1n } = epoch;
  const isChannel = epoch.channel === trace.channel && plain(epoch.location) === plain(trace.location);
  return isChannel && start_ns <= at_ns && at_ns < end_ns;
}

/** By the waveform's `event_id`, or else by the id within its tag. */
function eventOf(events: readonly Earthquake[], link: string | undefined, tag: string): Earthquake | undefined {
  const first = link?.split(',')[0].trim();
  const linked = first && (/\b(?:event_?id|evid)=([^&;]+)/i.exec(first)?.[1] ?? first.split(/[/#=]/).findLast(Boolean));
  if (linked) return events.find(({ id }) => id === linked) ?? { id: linked };
  return events.find(({ id }) => id && `_${tag}_`.toLowerCase().includes(`_${underscored(id)}_`.toLowerCase()));
}

/** For a tag that is not ESM's. Only provenance can state the unit of floats. */
function kindOf(
  tag: string,
  event: Earthquake | undefined,
  isInteger: boolean,
  lineage: Lineage | undefined,
): Pick<Trace, 'unit' | 'quantity' | 'history' | 'processing'> {
  const last = lineage?.activities.findLast(
    ({ label, fields }) => fields.output_units || /integrat|differentiat|multiply|divide|normali/i.test(label),
  );
  const unit = lineage?.units ?? last?.fields.output_units ?? (isInteger ? 'counts' : undefined);
  if (RAW_TAG.test(tag)) return { unit, history: 'unprocessed' };
  if (!lineage?.activities.length) return { unit, history: 'unknown' };
  return { unit, history: 'processed', processing: event?.id ? tag.replace(`${event.id}_`, '') : tag };
}

/** What the second leaves undefined comes from the first. */
function merged<T extends object>(first: T | undefined, second: T | undefined): T | undefined {
  if (!first || !second) return first ?? second;
  return { ...first, ...Object.fromEntries(Object.entries(second).filter(([, value]) => value !== undefined)) };
}
