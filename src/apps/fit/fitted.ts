import type { Terms } from '../../plugins/shaking/equation.js';
import type { StoredFit } from '../../plugins/shaking/stored-fit.js';
import type { Fit } from './regression/fit.js';
import type { Used } from './rows.js';

/** One measure by one model. */
export interface Fitted {
  readonly result: StoredFit;
  readonly used: readonly Used[];
  readonly terms: Terms;
  readonly fit: Fit;
}
