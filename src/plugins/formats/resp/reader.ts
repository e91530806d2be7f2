import { defineReader, type ChannelEpoch } from '../../../core/api.js';
import { SeedChannel, seedTime, variableOf } from '../shared/seed-metadata.js';
import { blockettesOf, type Blockette } from './blockettes.js';

export const respReader = defineReader({
  name: 'resp',
  version: '1',
  summary: "SEED's RESP files: whole responses for the traces in other files.",
  extensions: ['.resp'],
  create: () => ({
    detect: (file) => /^[ \t\u00a0]*B050F03\s/im.test(file.headText()),
    read: (file) => ({ channels: epochsOf(blockettesOf(file.text())) }),
  }),
});

function epochsOf(blockettes: readonly Blockette[]): ChannelEpoch[] {
  const channels: SeedChannel[] = [];
  let station: Blockette | undefined;
  let referred = NaN;
  for (const blockette of blockettes) {
    if (blockette.type === 50) station = blockette;
    else if (station && blockette.type === 52) channels.push(channelOf(station, blockette));
    else if (blockette.type === 60) referred = blockette.number(4);
    else if (channels.length > 0) addStage(channels[channels.length - 1], blockette, referred);
  }
  const epochs = channels.map((channel) => channel.toEpoch());
  if (!blockettes.some(({ type }) => type > 52)) throw new Error('it holds no response; it may be truncated');
  return epochs;
}

function channelOf(station: Blockette, channel: Blockette): SeedChannel {
  // The oldest files have no location, and the channel in its field.
  const [location, code] = channel.has(4)
    ? [channel.has(3) ? channel.text(3) : '', channel.text(4)]
    : ['', channel.text(3)];
  return new SeedChannel({
    network: station.has(16) ? station.text(16).replace('??', '') : '',
    station: station.text(3),
    location: location.replace('??', ''),
    channel: code,
    start_ns: seedTime(channel.text(22)),
    end_ns: seedTime(channel.text(23)),
  });
}

/**
 * Blockettes 41 to 48 are dictionary entries for the stage `referred`, which a blockette 60 has named. But for the FIR
 * filter's, their values come one field later than in their twins, 53 to 58.
 */
function addStage(channel: SeedChannel, block: Blockette, referred: number): void {
  const isEntry = block.type < 50;
  if (isEntry && Number.isNaN(referred))
    throw new Error(`no blockette 60 names the stage of its blockette ${block.type}`);
  const shift = isEntry && block.type !== 41 ? 1 : 0;
  const stage = (field: number) => (isEntry ? referred : block.number(field));
  const number = (field: number) => block.number(field + shift);
  const rows = (field: number, count: number, columns: number) => block.rows(field + shift, count + shift, columns);
  const units = (field: number) => ({
    input_unit: block.word(field + shift),
    output_unit: block.word(field + shift + 1),
  });
  const roots = (field: number, count: number) => rows(field, count, 2).map(([re, im]) => [re, im] as const);
  const values = (field: number, count: number) => rows(field, count, 1).flat();
  const variable = () => variableOf(block.word(isEntry ? 5 : 3));
  switch (block.type) {
    case 43:
    case 53: {
      const shape = { factor: number(7), frequency_hz: number(8), zeros: roots(10, 9), poles: roots(15, 14) };
      return channel.add(stage(4), { ...units(5), filter: { kind: 'poles-zeros', variable: variable(), ...shape } });
    }
    case 44:
    case 54: {
      const shape = { numerator: values(8, 7), denominator: values(11, 10) };
      return channel.add(stage(4), { ...units(5), filter: { kind: 'coefficients', variable: variable(), ...shape } });
    }
    case 47:
    case 57: {
      const [rate_hz, factor, offset, delay_s, correction_s] = [4, 5, 6, 7, 8].map(number);
      return channel.add(stage(3), { decimation: { rate_hz, factor, offset, delay_s, correction_s } });
    }
    case 48:
    case 58:
      return channel.add(stage(3), { gain: number(4), frequency_hz: number(5) });
    case 41:
    case 61:
      return channel.addFir(stage(3), units(6), block.word(5), values(9, 8));
    default:
      // 59 is a comment.
      channel.isLinear &&= block.type === 59;
  }
}
