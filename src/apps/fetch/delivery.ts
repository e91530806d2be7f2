import { addSeconds, formatTime } from '../../core/model/time.js';
import type { InputFile } from '../../core/plugins/reader.js';
import type { RecordSearch, SourceFile } from '../../core/plugins/source.js';
import { groupBy } from '../../ingest/group.js';
import { openArchive } from '../../ingest/packed/archive.js';
import { isVersion2, readVersion2 } from '../../plugins/formats/mseed/version2.js';
import { isVersion3, readVersion3 } from '../../plugins/formats/mseed/version3.js';
import { opensElement, parseXml } from '../../toolkit/index.js';
import { coverageOf, SLACK_S, type Coverage } from './coverage.js';
import { channelId, type Codes, type Sensor } from './sensors.js';
import { inputOf, type Session } from './session.js';
import { citationOf, epochsIn, stationXmlOf, type Epoch } from './station-xml.js';

/** A file of samples, for one sensor's folder. */
export interface DataFile extends SourceFile {
  readonly channels: readonly (Codes & { readonly start?: string })[];
  readonly samples: number;
  /** Whether it fills the window. A record that its centre has cut counts as whole. */
  readonly whole: boolean;
  /** Only of miniSEED, which is cut to the window that was asked for. */
  readonly coverage?: Coverage;
}

/** What came for one sensor. */
export interface Delivered {
  readonly data: readonly DataFile[];
  readonly stationXml?: string;
  readonly credit: object;
}

interface Piece {
  readonly codes: Codes;
  readonly start_ns: bigint;
  readonly count: number;
  readonly length_s: number;
  readonly bytes: Uint8Array;
}

/** What a source gave for some sensors, checked and sorted by channel. */
export class Delivery {
  private readonly pieces = new Map<string, Piece[]>();
  private readonly epochs: Epoch[] = [];
  private readonly others: DataFile[] = [];
  /** The channel of the last miniSEED record, which is where a reply would have broken off. */
  last?: string;

  private constructor(private readonly search: RecordSearch) {}

  static async of(files: readonly SourceFile[], search: RecordSearch, session: Session): Promise<Delivery> {
    const delivery = new Delivery(search);
    for (const file of files.filter(({ bytes }) => bytes.length > 0).map(inputOf)) {
      const members = await openArchive(file);
      if (!members) await delivery.add(file, session);
      // A zip may come with a note or a licence.
      for (const member of members?.values() ?? []) await delivery.add(member(), session, true);
    }
    return delivery;
  }

  /** Undefined if the sensor has no data. */
  for({ channels, centre }: Sensor): Delivered | undefined {
    const ids = channels.map(channelId).sort();
    const seed = ids.flatMap((id) => this.miniSeedOf(id) ?? []);
    const others = this.others.filter((file) => file.channels.some((one) => channels.some((own) => isSame(one, own))));
    if (seed.length + others.length === 0) return undefined;
    const epochs = ids.flatMap((id) => this.epochs.filter((epoch) => epoch.id === id));
    const bare = seed.find(({ channels: [codes] }) => !epochs.some(({ id }) => id === channelId(codes)));
    if (bare) throw new Error(`${bare.channels[0].channel} has waveforms, but no StationXML for their time`);
    const credit = { centre: centre.name, citation: epochs[0] && citationOf(epochs[0]), ...channels[0].credit };
    return { data: [...seed, ...others], stationXml: epochs[0] && stationXmlOf(epochs, credit.centre), credit };
  }

  private async add(file: InputFile, session: Session, isOptional = false): Promise<void> {
    if (isVersion2(file.head, 0) || isVersion3(file.head, 0)) return this.addRecords(file.bytes());
    if (opensElement(file.headText(), 'FDSNStationXML')) {
      for (const epoch of epochsIn(parseXml(file.text()), this.search)) this.epochs.push(epoch);
      return;
    }
    if (isOptional && !(await session.readerOf(file))) return;
    const { traces = [], parts = [] } = await session.read(file);
    const all = [...traces];
    for (const part of parts) all.push(...((await part()).traces ?? []));
    // Decoding shows a file that was cut short.
    for (const trace of all) await trace.samples();
    this.others.push({
      name: file.name
        .replace(/[^\w.-]|^[.-]/g, '_')
        .slice(-150)
        .replace(/^\./, '_'),
      bytes: file.bytes(),
      channels: all.map(({ network, station, location, channel, start_ns }) => ({
        ...{ network, station, location, channel },
        start: start_ns === undefined ? undefined : formatTime(start_ns),
      })),
      samples: all.reduce((sum, { count }) => sum + count, 0),
      whole: true,
    });
  }

  private addRecords(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      const read = isVersion3(bytes, at) ? readVersion3 : isVersion2(bytes, at) ? readVersion2 : undefined;
      if (!read) throw new Error(`its miniSEED breaks off at byte ${at}`);
      const {
        codes: [network, station, location, channel],
        start_ns,
        count,
        dt_s,
        length,
      } = read(bytes, at);
      const [codes, length_s] = [{ network, station, location, channel }, count * dt_s];
      const piece = { codes, start_ns, count, length_s, bytes: bytes.subarray(at, (at += length)) };
      this.last = channelId(codes);
      if (!(length_s > 0 && length_s < Infinity)) continue;
      if (start_ns > this.search.end_ns || addSeconds(start_ns, length_s) <= this.search.start_ns) continue;
      if (!this.pieces.get(this.last)?.push(piece)) this.pieces.set(this.last, [piece]);
    }
  }

  /** The records as they came, in order of time. One that came twice, from a request that was split, counts once. */
  private miniSeedOf(id: string): DataFile | undefined {
    // The first six bytes of miniSEED 2 only number the record.
    const keyOf = ({ bytes }: Piece) => Buffer.from(bytes.subarray(6)).toString('latin1');
    const pieces = groupBy(this.pieces.get(id) ?? [], keyOf)
      .map(([first]) => first)
      .sort((a, b) => Number(a.start_ns - b.start_ns));
    if (pieces.length === 0) return undefined;
    const window_s = Number(this.search.end_ns - this.search.start_ns) / 1e9;
    let [covered_s, reach_s] = [0, 0];
    for (const { start_ns, length_s } of pieces) {
      const from_s = Number(start_ns - this.search.start_ns) / 1e9;
      const to_s = Math.min(window_s, from_s + length_s);
      covered_s += Math.max(0, to_s - Math.max(from_s, reach_s));
      reach_s = Math.max(reach_s, to_s);
    }
    return {
      name: `${id}.mseed`,
      bytes: Buffer.concat(pieces.map(({ bytes }) => bytes)),
      channels: [{ ...pieces[0].codes, start: formatTime(pieces[0].start_ns) }],
      samples: pieces.reduce((sum, { count }) => sum + count, 0),
      whole: covered_s >= window_s - SLACK_S,
      coverage: coverageOf(pieces),
    };
  }
}

/** ESM takes `00` and an empty location for one sensor, and some formats have no network. */
function isSame(found: Codes, asked: Codes): boolean {
  const plain = (codes: Codes) => channelId({ ...codes, location: codes.location.replace(/^00$/, '') });
  return plain({ ...found, network: found.network || asked.network }) === plain(asked);
}
