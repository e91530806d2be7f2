import type { Plugin } from '../../core/api.js';
import { addFling, removeFling } from './add-fling.js';
import { distances } from './distances.js';
import { faultComponents } from './fault-components.js';
import { fitFling } from './fit-fling.js';
import { offsetResiduals } from './offset-residuals.js';
import { offsetVector } from './offset-vector.js';
import { predictOffsets } from './predict-offsets.js';
import { pulses } from './pulses.js';

export const RUPTURE: Plugin[] = [
  addFling,
  distances,
  faultComponents,
  fitFling,
  offsetResiduals,
  offsetVector,
  predictOffsets,
  pulses,
  removeFling,
];
