import type { Plugin } from '../../core/api.js';
import { checkAmplitude } from './check-amplitude.js';
import { checkDrift } from './check-drift.js';
import { checkOffset } from './check-offset.js';
import { checkQuality } from './check-quality.js';
import { history } from './history.js';

export const QUALITY: Plugin[] = [checkAmplitude, checkDrift, checkOffset, checkQuality, history];
