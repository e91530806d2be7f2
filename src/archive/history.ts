import { RunFolder } from './folder.js';
import type { Retirement } from './retired.js';

export type { Retirement };

/** The records of an output folder that were withdrawn, superseded or deleted, in order of id. */
export function retiredIn(folder: string): Retirement[] {
  return new RunFolder(folder).retired.all();
}

/** Why a record was last made again, in words. Undefined if it is as it was first made. */
export function causeOfLastChange(folder: string, id: string): string | undefined {
  return new RunFolder(folder).earlier(id)?.cause;
}
