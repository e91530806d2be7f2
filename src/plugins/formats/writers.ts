import type { Plugin } from '../../core/api.js';
import { workspaceWriter } from './asdf/workspace.js';
import { asdfWriter } from './asdf/writer.js';
import { csvWriter, xyWriter } from './columns/writer.js';
import { cosmosWriter } from './cosmos/writer.js';
import { esmWriter } from './esm/writer.js';
import { gse2Writer } from './gse/writer.js';
import { mseedWriter } from './mseed/writer.js';
import { at2Writer } from './peer/writer.js';
import { sacWriter } from './sac/writer.js';

export const WRITERS: Plugin[] = [
  asdfWriter,
  esmWriter,
  sacWriter,
  at2Writer,
  xyWriter,
  csvWriter,
  mseedWriter,
  gse2Writer,
  cosmosWriter,
  workspaceWriter,
];
