import type { RecordSearch } from '../../core/plugins/source.js';
import { groupBy } from '../../ingest/group.js';
import { elementsAt, escapeMarkup, textAt, xmlTime, type XmlElement } from '../../toolkit/index.js';
import { channelId } from './sensors.js';

/** One epoch of a channel, with the elements around it. */
export interface Epoch {
  readonly id: string;
  readonly network: XmlElement;
  readonly station: XmlElement;
  readonly channel: XmlElement;
  readonly schemaVersion: string;
}

/** These tell of the request, or of the network's growth, and would change a record's hash for nothing. */
const VOLATILE = /^((Total|Selected)Number(Stations|Channels)|DataAvailability)$/;

/** The epochs of a StationXML document that touch the window. */
export function epochsIn(root: XmlElement, { start_ns, end_ns }: RecordSearch): Epoch[] {
  const code = ({ attributes }: XmlElement, name = 'code') => attributes[name]?.trim() ?? '';
  const touches = ({ attributes }: XmlElement) =>
    (xmlTime(attributes.startDate) ?? start_ns) <= end_ns && (xmlTime(attributes.endDate) ?? end_ns) >= start_ns;
  return elementsAt(root, 'Network').flatMap((network) =>
    elementsAt(network, 'Station').flatMap((station) =>
      elementsAt(station, 'Channel')
        .filter(touches)
        .map((channel) => ({
          id: channelId({
            network: code(network),
            station: code(station),
            location: code(channel, 'locationCode'),
            channel: code(channel),
          }),
          network,
          station,
          channel,
          schemaVersion: root.attributes.schemaVersion ?? '1.1',
        })),
    ),
  );
}

/** The network's name, and its DOI if it has one. */
export function citationOf({ network }: Epoch): string | undefined {
  const doi = elementsAt(network, 'Identifier').find(({ attributes }) => attributes.type?.toUpperCase() === 'DOI');
  const link = doi?.text.trim().replace(/^(doi:|https?:\/\/(dx\.)?doi\.org\/)?/i, 'https://doi.org/');
  return [textAt(network, 'Description'), link].filter(Boolean).join(', ') || undefined;
}

/** StationXML of these epochs alone. Its bytes do not depend on when it was asked for, nor with which others. */
export function stationXmlOf(epochs: readonly Epoch[], centre: string): string {
  const within = (parent: XmlElement, name: string, children: XmlElement[]): XmlElement => ({
    ...parent,
    children: [...parent.children.filter((child) => child.name !== name), ...children],
  });
  const keyOf = ({ attributes }: XmlElement) => `${attributes.code} ${attributes.startDate}`;
  const stations = groupBy(epochs, ({ station }) => keyOf(station)).map((group) =>
    within(
      group[0].station,
      'Channel',
      groupBy(group, ({ channel }) => keyOf(channel) + markupOf(channel, '')).map(([{ channel }]) => channel),
    ),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="${escapeMarkup(epochs[0].schemaVersion)}">
 <Source>${escapeMarkup(centre)}</Source>
 <Created>1970-01-01T00:00:00Z</Created>
${markupOf(within(epochs[0].network, 'Station', stations), ' ')}</FDSNStationXML>
`;
}

function markupOf({ name, attributes, children, text }: XmlElement, indent: string): string {
  if (VOLATILE.test(name)) return '';
  // Attributes of other namespaces would lack their declarations.
  const own = Object.entries(attributes).filter(([key]) => !key.includes(':'));
  const tag = [name, ...own.sort().map(([key, value = '']) => `${key}="${escapeMarkup(value)}"`)].join(' ');
  const inner = children.map((child) => markupOf(child, `${indent} `)).join('');
  return `${indent}<${tag}>${inner ? `\n${inner}${indent}` : escapeMarkup(text.trim())}</${name}>\n`;
}
