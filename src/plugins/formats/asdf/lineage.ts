import { elementsAt, parseXml, textAt, type XmlElement } from '../../../toolkit/index.js';
import type { Node } from './hdf5.js';
import type { Waveform } from './waveforms.js';

/** A record of SEIS-PROV: an agent, an entity or an activity. */
export interface ProvRecord {
  readonly label: string;
  readonly fields: Readonly<Record<string, string | undefined>>;
}

export interface Lineage {
  readonly software: readonly ProvRecord[];
  /** In the order in which they were applied. */
  readonly activities: readonly ProvRecord[];
  /** Of the waveform's own entity. */
  readonly units?: string;
}

/** The provenance of one volume's waveforms. It holds one document at a time, since there may be one a waveform. */
export class Lineages {
  /** The document that holds each entity. */
  private homes?: Map<string, string>;
  private damage?: Error;
  private last?: { readonly name: string; readonly document: XmlElement };

  /** By the waveform's `provenance_id`, or under the name that gmprocess gives it. */
  find(root: Node, { id, tag }: Waveform, link: string | undefined): Lineage | undefined {
    const folder = root.child('Provenance');
    if (folder?.child(`${id}_${tag}`)) {
      const document = this.read(folder, `${id}_${tag}`);
      return { software: softwareOf(document), activities: elementsAt(document, 'activity').map(recordOf) };
    }
    if (!link || !folder) return undefined;
    const home = (this.homes ??= this.index(folder)).get(localPart(link));
    if (home === undefined && this.damage) throw this.damage;
    const document = home === undefined ? undefined : this.read(folder, home);
    const entity = document && elementsAt(document, 'entity').find((one) => idOf(one) === localPart(link));
    if (!entity) return undefined;
    return { software: softwareOf(document), activities: ancestry(document, entity), units: textAt(entity, 'units') };
  }

  private index(folder: Node): Map<string, string> {
    const homes = new Map<string, string>();
    for (const name of folder.names()) {
      try {
        // Cloned, since a string cut from a document's text would keep all of that text alive.
        const ids = structuredClone(elementsAt(this.read(folder, name), 'entity').map(idOf));
        for (const id of ids) if (!homes.has(id)) homes.set(id, name);
      } catch (error) {
        this.damage ??= error as Error;
      }
    }
    return homes;
  }

  private read(folder: Node, name: string): XmlElement {
    if (this.last?.name !== name) this.last = { name, document: parseXml(folder.at(name).text()) };
    return this.last.document;
  }
}

const localPart = (name = '') => name.replace(/^.*[:}]/, '');
const idOf = ({ attributes }: XmlElement) => localPart(attributes['prov:id'] ?? attributes['prov:ref']);
const softwareOf = (document: XmlElement) => elementsAt(document, 'softwareAgent').map(recordOf);

function recordOf(element: XmlElement): ProvRecord {
  const fields = element.children.filter(({ name }) => name !== 'label' && name !== 'type');
  return {
    label: textAt(element, 'label') ?? localPart(textAt(element, 'type')),
    fields: Object.fromEntries(fields.map(({ name, text }) => [name, text.trim()])),
  };
}

function ancestry(document: XmlElement, entity: XmlElement): ProvRecord[] {
  const links = (relation: string, from: string, to: string) =>
    new Map(
      elementsAt(document, relation).map((link) => {
        const [key, value] = [from, to].map((role) => elementsAt(link, role).map(idOf).at(0));
        return [key, value];
      }),
    );
  const [makers, sources] = [links('wasGeneratedBy', 'entity', 'activity'), links('used', 'activity', 'entity')];
  const activities = new Map(elementsAt(document, 'activity').map((one) => [idOf(one), one]));
  const chain = new Set<XmlElement>();
  for (let id = makers.get(idOf(entity)); id !== undefined; id = makers.get(sources.get(id))) {
    const activity = activities.get(id);
    if (!activity || chain.has(activity)) break;
    chain.add(activity);
  }
  return [...chain].reverse().map(recordOf);
}
