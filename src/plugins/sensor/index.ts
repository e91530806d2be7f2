import type { Plugin } from '../../core/api.js';
import { correctInstrument } from './correct-instrument.js';
import { removeResponse } from './remove-response.js';
import { replaceSpikes } from './replace-spikes.js';
import { rotate } from './rotate.js';
import { scale } from './scale.js';

export const SENSOR: Plugin[] = [correctInstrument, removeResponse, replaceSpikes, rotate, scale];
