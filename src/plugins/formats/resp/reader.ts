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
  for (const blockette of blockettes) {
    if (blockette.type === 50) station = blockette;
    else if (station && blockette.type === 52) channels.push(channelOf(station, blockette));
    else if (channels.length > 0) addStage(channels[channels.length - 1], blockette);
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

function addStage(channel: SeedChannel, block: Blockette): void {
  const units = (field: number) => ({ input_unit: block.word(field), output_unit: block.word(field + 1) });
  const roots = (field: number, count: number) => block.rows(field, count, 2).map(([re, im]) => [re, im] as const);
  const values = (field: number, count: number) => block.rows(field, count, 1).flat();
  switch (block.type) {
    case 53:
      return channel.add(block.number(4), {
        ...units(5),
        filter: {
          kind: 'poles-zeros',
          variable: variableOf(block.word(3)),
          factor: block.number(7),
          frequency_hz: block.number(8),
          zeros: roots(10, 9),
          poles: roots(15, 14),
        },
      });
    case 54:
      return channel.add(block.number(4), {
        ...units(5),
        filter: {
          kind: 'coefficients',
          variable: variableOf(block.word(3)),
          numerator: values(8, 7),
          denominator: values(11, 10),
        },
      });
    case 57: {
      const [rate_hz, factor, offset, delay_s, correction_s] = [4, 5, 6, 7, 8].map((field) => block.number(field));
      return channel.add(block.number(3), { decimation: { rate_hz, factor, offset, delay_s, correction_s } });
    }
    case 58:
      return channel.add(block.number(3), { gain: block.number(4), frequency_hz: block.number(5) });
    case 61:
      return channel.addFir(block.number(3), units(6), block.word(5), values(9, 8));
    case 55:
    case 56:
    case 62:
      channel.isLinear = false;
      return;
    case 59:
      return;
    default:
      throw new Error(`it holds blockette ${block.type}, which is not read; convert the file to StationXML`);
  }
}
