import type { Plugin } from '../../core/api.js';
import { finalOffset } from './final-offset.js';
import { inelasticSpectra } from './inelastic-spectra.js';
import { openseesWriter } from './opensees.js';

export const STRUCTURE: Plugin[] = [finalOffset, inelasticSpectra, openseesWriter];
