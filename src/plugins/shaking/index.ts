import type { Plugin } from '../../core/api.js';
import { eventMisfit } from './event-misfit.js';
import { intensityMisfit } from './intensity-misfit.js';
import { intensity } from './intensity.js';
import { predictShaking } from './predict-shaking.js';
import { shakemap } from './shakemap.js';

export const SHAKING: Plugin[] = [eventMisfit, intensity, intensityMisfit, predictShaking, shakemap];
