import type { Plugin } from '../../core/api.js';
import { butterworth } from './butterworth.js';
import { elliptic } from './elliptic.js';
import { itacaBandpass } from './itaca-bandpass.js';
import { pickCorners } from './pick-corners.js';
import { usablePeriods } from './usable-periods.js';

export const FILTER: Plugin[] = [butterworth, elliptic, itacaBandpass, pickCorners, usablePeriods];
