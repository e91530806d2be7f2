import { addSeconds, defineReader, readYaml, type Station } from '../../core/api.js';
import { xmlTime } from '../../toolkit/index.js';

interface CreditFile {
  readonly version: 1;
  readonly credit: Station['credit'];
  /** `start` is that of the channel's data, so that the credit goes to no other record of the station. */
  readonly channels: readonly { network: string; station: string; location: string; channel: string; start?: string }[];
}

const TEXT = { type: 'string' };
const SCHEMA = {
  type: 'object',
  required: ['version', 'credit', 'channels'],
  properties: {
    version: { const: 1 },
    credit: {
      type: 'object',
      additionalProperties: false,
      properties: { centre: TEXT, citation: TEXT, licence: TEXT },
    },
    channels: {
      type: 'array',
      items: {
        type: 'object',
        required: ['network', 'station', 'location', 'channel'],
        additionalProperties: TEXT,
      },
    },
  },
};

export const creditReader = defineReader({
  name: 'credit',
  version: '1',
  summary: 'The data centre and the network of a record, as "groundline fetch" saves them beside it.',
  create: () => ({
    detect: (file) => /^\s*\{\s*"format":\s*"groundline-credit"/.test(file.headText()),
    read(file) {
      const { credit, channels } = readYaml<CreditFile>(file.text(), file.name, SCHEMA).value;
      return {
        channels: channels.map(({ network, station, location, channel, start }) => {
          const start_ns = xmlTime(start);
          const span = start_ns === undefined ? {} : { start_ns, end_ns: addSeconds(start_ns, 1) };
          return { network, station, location, channel, ...span, site: { credit } };
        }),
      };
    },
  }),
});
