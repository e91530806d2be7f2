import type { RecordSet } from './rules.js';

export interface Selection {
  /** The best set. If it does not comply, none was found that does. */
  readonly set: RecordSet;
  /** Others that comply, best first. */
  readonly alternatives: readonly RecordSet[];
  /** The periods that the rules were held at. */
  readonly periods_s: readonly number[];
  /** How many records the set was chosen from, and how many rows were left out, by reason. */
  readonly candidates: number;
  readonly left_out: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  /** The files and folders that were written. */
  readonly written: readonly string[];
}
