import { defineReader } from '../../../core/api.js';
import { opensElement } from '../../../toolkit/index.js';
import { parseQuakeMl } from '../shared/quakeml.js';

export const quakeMlReader = defineReader({
  name: 'quakeml',
  version: '1',
  summary: 'QuakeML: earthquakes, among the inputs or through --event.',
  extensions: ['.quakeml'],
  create: () => ({
    detect: (file) => opensElement(file.headText(), 'quakeml'),
    read: (file) => ({ events: parseQuakeMl(file.text()), skipped: 'QuakeML without events' }),
  }),
});
