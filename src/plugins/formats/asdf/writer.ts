import { defineWriter } from '../../../core/api.js';
import { ASDF_ROOT, writeHdf5 } from './hdf5-write.js';
import { volumeOf } from './volume.js';

export const asdfWriter = defineWriter({
  name: 'asdf',
  version: '2',
  summary: "records/ID.h5: an ASDF volume in ESM's layout, with the input, every result and the audit trail.",
  holdsTrail: true,
  corrected: { '1': ['event_time_hhmmss', 'date_time_first_sample_yyyymmdd_hhmmss', 'instrument', 'user5'] },
  options: {
    type: 'object',
    properties: {
      gzip: {
        type: 'integer',
        minimum: 0,
        maximum: 9,
        default: 0,
        description: 'The level of lossless compression, from 0 (none, and fastest) to 9.',
      },
    },
  },
  create: (_services, { gzip }, declared) => ({
    write: (outcome, store) =>
      store.writeWith(`records/${outcome.input.id}.h5`, (path) =>
        writeHdf5(path, ASDF_ROOT, volumeOf(outcome, declared), gzip),
      ),
  }),
});
