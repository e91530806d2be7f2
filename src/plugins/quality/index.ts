import type { Plugin } from '../../core/api.js';
import { checkAmplitude } from './check-amplitude.js';
import { checkDrift } from './check-drift.js';
import { checkHeader } from './check-header.js';
import { checkOffset } from './check-offset.js';
import { checkQuality } from './check-quality.js';
import { history } from './history.js';

export const QUALITY: Plugin[] = [checkAmplitude, checkDrift, checkHeader, checkOffset, checkQuality, history];
