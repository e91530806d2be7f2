import type { Plugin } from '../../core/api.js';
import { asdfReader } from './asdf/reader.js';
import { bhrcReader } from './bhrc/reader.js';
import { columnsReader } from './columns/reader.js';
import { cosmosReader } from './cosmos/reader.js';
import { csmipReader } from './csmip/reader.js';
import { csmncReader } from './csmnc/reader.js';
import { csnReader } from './csn/reader.js';
import { cwbReader } from './cwb/reader.js';
import { datalessReader } from './dataless/reader.js';
import { esmReader } from './esm/reader.js';
import { eventReader } from './event/reader.js';
import { evtReader } from './evt/reader.js';
import { gcfReader } from './gcf/reader.js';
import { geonetReader } from './geonet/reader.js';
import { gseReader } from './gse/reader.js';
import { itacaReader } from './itaca/reader.js';
import { jmaReader } from './jma/reader.js';
import { knetCsvReader } from './knet/csv.js';
import { knetReader } from './knet/reader.js';
import { mseedReader } from './mseed/reader.js';
import { nsmnReader } from './nsmn/reader.js';
import { peerReader } from './peer/reader.js';
import { quakeMlReader } from './quakeml/reader.js';
import { renacReader } from './renac/reader.js';
import { renadicReader } from './renadic/reader.js';
import { respReader } from './resp/reader.js';
import { ruptureReader } from './rupture/reader.js';
import { sacReader } from './sac/reader.js';
import { sacPzReader } from './sacpz/reader.js';
import { sgcReader } from './sgc/reader.js';
import { slistReader } from './slist/reader.js';
import { smcReader } from './smc/reader.js';
import { stationXmlReader } from './stationxml/reader.js';
import { unamReader } from './unam/reader.js';
import { unsupportedReader } from './unsupported/reader.js';
import { uscReader } from './usc/reader.js';

/** Tried in this order, but those of richness 0, such as plain columns, go last. */
export const READERS: Plugin[] = [
  esmReader,
  asdfReader,
  sacReader,
  peerReader,
  knetReader,
  cwbReader,
  cosmosReader,
  csmipReader,
  smcReader,
  uscReader,
  geonetReader,
  nsmnReader,
  unamReader,
  bhrcReader,
  renadicReader,
  itacaReader,
  csmncReader,
  knetCsvReader,
  jmaReader,
  renacReader,
  sgcReader,
  csnReader,
  unsupportedReader,
  columnsReader,
  datalessReader,
  mseedReader,
  gseReader,
  slistReader,
  stationXmlReader,
  respReader,
  sacPzReader,
  quakeMlReader,
  ruptureReader,
  eventReader,
  evtReader,
  gcfReader,
];
