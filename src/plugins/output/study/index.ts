import type { Plugin } from '../../../core/api.js';
import { compareOffsets } from './compare-offsets.js';
import { eventStudy } from './event-study.js';
import { geojson } from './geojson.js';
import { study } from './writer.js';

export const STUDY: Plugin[] = [compareOffsets, eventStudy, geojson, study];
