import { makeRelease, type ReleaseOptions, type ReleaseSummary } from '../proof/release/make.js';
import { INSTALLED } from './installed.js';
import { siteCells } from './site-cells.js';

export type { Change } from '../proof/release/changes.js';
export type { ReleaseOptions, ReleaseSummary };

/** Makes a named, signed and unchangeable copy of an output folder, in `out/name`. */
export function release(folder: string, options: ReleaseOptions): Promise<ReleaseSummary> {
  return makeRelease(folder, options, { ...INSTALLED, siteOf: siteCells });
}
