import { defineSource } from '../../core/api.js';
import { downloadFrom } from './bulk.js';
import { eventService } from './event-service.js';
import { serviceAt } from './query.js';
import { listChannels } from './station-service.js';

export const fdsn = defineSource({
  name: 'fdsn',
  version: '1',
  summary: "One data centre's FDSN event, station and dataselect services.",
  options: {
    type: 'object',
    required: ['address'],
    properties: { address: { type: 'string', description: 'The base URL, which /fdsnws/ follows.' } },
  },
  create(_, { address }) {
    const services = { station: serviceAt(address, 'station'), dataselect: serviceAt(address, 'dataselect') };
    return {
      ...eventService(serviceAt(address, 'event')),
      channels: (search, { http }) => listChannels(services.station, search, http),
      download: (channels, search, { http }) => downloadFrom(services, channels, search, http),
    };
  },
});
