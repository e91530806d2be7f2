import { randomUUID } from 'node:crypto';
import { defineSource, type HttpOptions } from '../../core/api.js';
import { eventService } from './event-service.js';
import { query, serviceAt, withParameters } from './query.js';
import { listChannels } from './station-service.js';

export const esm = defineSource({
  name: 'esm',
  version: '1',
  summary: 'The Engineering Strong-Motion database: its events, and its records, raw or processed.',
  options: {
    type: 'object',
    properties: {
      address: { type: 'string', default: 'https://esm-db.eu', description: 'The base URL.' },
      processing: {
        type: 'array',
        items: { enum: ['CV', 'MP', 'AP'] },
        minItems: 1,
        default: ['CV'],
        description: 'CV is unprocessed, MP processed by an analyst, and AP processed automatically.',
      },
      catalog: {
        enum: ['ESM', 'EMSC', 'USGS', 'ISC', 'INGV'],
        default: 'ESM',
        description: "The catalogue that the event's id belongs to.",
      },
    },
  },
  create: (_, { address, processing, catalog }) => ({
    ...eventService(serviceAt(address, 'event')),
    channels: (search, { http }) => listChannels(serviceAt(address, 'station'), search, http),
    async download(channels, { event }, { http }) {
      const service = address.replace(/\/*$/, '/esmws/eventdata/1/query');
      const token = http.credentials(service)?.token;
      const codes = (name: 'network' | 'station' | 'channel') => [...new Set(channels.map((one) => one[name]))].join();
      const zips = processing.map(async (type) => {
        const url = withParameters(service, {
          eventid: event.id,
          catalog,
          network: codes('network'),
          station: codes('station'),
          channel: codes('channel'),
          'processing-type': type,
          'data-type': 'ACC',
          format: 'ascii',
        });
        const bytes = await query(http, url, token === undefined ? {} : signed(token));
        return bytes ? [{ name: `${type}.zip`, bytes }] : [];
      });
      return (await Promise.all(zips)).flat();
    },
  }),
});

/** ESM takes its own token, or EIDA's, as the file `message` of a form. */
function signed(token: string): HttpOptions {
  const boundary = randomUUID();
  return {
    secret: true,
    headers: { 'content-type': `multipart/form-data; boundary=${boundary}` },
    body: `--${boundary}\r\nContent-Disposition: form-data; name="message"; filename="token"\r\n\r\n${token}\r\n--${boundary}--\r\n`,
  };
}
