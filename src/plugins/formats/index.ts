import type { Plugin } from '../../core/api.js';
import { READERS } from './readers.js';
import { WRITERS } from './writers.js';

export const FORMATS: Plugin[] = [...READERS, ...WRITERS];
