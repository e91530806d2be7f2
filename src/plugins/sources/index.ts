import type { Plugin } from '../../core/api.js';
import { comcat } from './comcat.js';
import { creditReader } from './credit.js';
import { esm } from './esm.js';
import { fdsn } from './fdsn.js';
import { eida, federator } from './routers.js';
import { sds } from './sds.js';

export const SOURCES: Plugin[] = [fdsn, eida, federator, comcat, esm, sds, creditReader];
