import { defineReader } from '../../../core/api.js';
import { opensElement } from '../../../toolkit/index.js';
import { parseStationXml } from '../shared/stationxml.js';

export const stationXmlReader = defineReader({
  name: 'stationxml',
  version: '2',
  summary: 'FDSN StationXML: responses, orientations and sites for the traces in other files.',
  create: () => ({
    detect: (file) => opensElement(file.headText(), 'FDSNStationXML'),
    read: (file) => ({
      channels: parseStationXml(file.text()),
      skipped: 'StationXML without channels; ask the data centre for level=response',
    }),
  }),
});
