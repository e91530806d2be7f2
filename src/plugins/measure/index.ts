import type { Plugin } from '../../core/api.js';
import { bruneFit } from './fit-brune.js';
import { measures } from './measures.js';
import { signalToNoise } from './signal-to-noise.js';
import { spectra } from './spectra.js';

export const MEASURE: Plugin[] = [bruneFit, measures, signalToNoise, spectra];
