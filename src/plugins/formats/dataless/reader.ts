import { defineReader, type ChannelEpoch, type InputFile } from '../../../core/api.js';
import { SeedChannel, seedTime } from '../shared/seed-metadata.js';
import { blockettesOf, recordLength, type Blockette } from './blockettes.js';
import { addStage, type Dictionaries } from './stages.js';

const latin1 = ({ buffer, byteOffset, byteLength }: Uint8Array) =>
  Buffer.from(buffer, byteOffset, byteLength).toString('latin1');

export const datalessReader = defineReader({
  name: 'dataless',
  version: '1',
  summary: 'Dataless SEED: whole responses, orientations and sites for the traces in other files.',
  extensions: ['.dataless', '.dlsv'],
  create: () => ({
    detect: isDataless,
    read: (file) => ({
      channels: epochsOf(blockettesOf(latin1(file.bytes()), recordLength(latin1(file.head)) ?? NaN)),
      skipped: 'dataless SEED without channels',
    }),
  }),
});

/** Full SEED begins alike, so only the kinds of all its records can tell. */
function isDataless(file: InputFile): boolean {
  const length = recordLength(latin1(file.head));
  if (!length) return false;
  const bytes = file.bytes();
  for (let at = 6; at < bytes.length; at += length) if ('DRQM'.includes(String.fromCharCode(bytes[at]))) return false;
  return true;
}

type Station = ReturnType<typeof stationOf>;

function epochsOf(blockettes: Iterable<Blockette>): ChannelEpoch[] {
  const known: Dictionaries = { units: new Map(), instruments: new Map(), responses: new Map() };
  const channels: SeedChannel[] = [];
  let station: Station | undefined;
  for (const block of blockettes) {
    if (block.type === 33) known.instruments.set(block.number(3), block.variable());
    else if (block.type === 34) known.units.set(block.number(3), block.variable());
    else if (block.type >= 41 && block.type <= 48) remember(block, known);
    else if (block.type === 50) station = stationOf(block);
    else if (block.type === 52 && station) channels.push(channelOf(block, station, known));
    else if (block.type > 52 && channels.length > 0) addStage(channels[channels.length - 1], block, known);
  }
  return channels.map((channel) => channel.toEpoch());
}

function remember(block: Blockette, { responses }: Dictionaries): void {
  const key = block.number(4);
  if (!responses.get(key)?.push(block)) responses.set(key, [block]);
}

function stationOf(block: Blockette) {
  const [code, , elevation_m] = [block.text(5), block.text(21), block.optional(7), block.text(7)] as const;
  const name = block.variable() || undefined;
  // Word orders, dates and the update flag come before the network, which volumes older than SEED 2.3 lack.
  block.skip(9, '~', '~', 1);
  return { code, name, elevation_m, network: block.isAtEnd ? '' : block.text(2) };
}

function channelOf(block: Blockette, station: Station, { instruments }: Dictionaries): SeedChannel {
  const [location, channel] = [block.text(2), block.text(3), block.text(4)];
  const description = instruments.get(block.number(3));
  block.skip('~', 6);
  const [latitude_deg, longitude_deg, , depth_m, azimuth_deg, dip_deg] = [10, 11, 7, 5, 5, 5].map((width) =>
    block.optional(width),
  );
  // The data's format, record length, rate and drift, the number of comments, and the flags.
  block.skip(30, '~');
  return new SeedChannel({
    ...{ network: station.network, station: station.code, location, channel, azimuth_deg, dip_deg },
    start_ns: seedTime(block.variable()),
    end_ns: seedTime(block.variable()),
    site: { name: station.name, latitude_deg, longitude_deg, elevation_m: station.elevation_m, depth_m },
    instrument: description ? { description } : undefined,
  });
}
