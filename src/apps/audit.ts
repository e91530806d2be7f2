import { diskFile } from '../ingest/file.js';
import { readImprint } from '../plugins/formats/imprints.js';
import { auditFile, type Audit, type AuditOptions } from '../proof/audit.js';
import { INSTALLED } from './installed.js';

export type { Audit, AuditOptions };

/** Tells which steps made a record and, given a release, who published it and what has become of it. */
export function audit(path: string, options?: AuditOptions): Promise<Audit> {
  return auditFile(path, { ...INSTALLED, headerOf: (file) => readImprint(diskFile(file)) }, options);
}
