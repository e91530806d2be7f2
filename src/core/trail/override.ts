import type { Options } from '../plugins/option-types.js';

/** An analyst's choice for one recording, or for one of its components. */
export interface Override {
  /** A recording's id. */
  readonly record: string;
  readonly channel?: string;
  /** Options by step: the key is a step's id, or `BRANCH/ID`. */
  readonly set?: Readonly<Record<string, Options>>;
  /** Labels that hold whatever the steps find, such as the trigger class. */
  readonly labels?: Readonly<Record<string, string>>;
  readonly decision?: 'accept' | 'reject';
  readonly reason?: string;
}
