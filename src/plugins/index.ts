import type { Plugin } from '../core/api.js';
import { BASELINE } from './baseline/index.js';
import { EVENT } from './event/index.js';
import { FILTER } from './filter/index.js';
import { FLING } from './fling/index.js';
import { FORMATS } from './formats/index.js';
import { MEASURE } from './measure/index.js';
import { OUTPUT } from './output/index.js';
import { QUALITY } from './quality/index.js';
import { RUPTURE } from './rupture/index.js';
import { SENSOR } from './sensor/index.js';
import { SHAKING } from './shaking/index.js';
import { SOURCES } from './sources/index.js';
import { STRUCTURE } from './structure/index.js';
import { WINDOW } from './window/index.js';

export const BUILT_INS: readonly Plugin[] = [
  SOURCES,
  FORMATS,
  SENSOR,
  WINDOW,
  QUALITY,
  BASELINE,
  FILTER,
  FLING,
  MEASURE,
  RUPTURE,
  SHAKING,
  STRUCTURE,
  EVENT,
  OUTPUT,
].flat();
