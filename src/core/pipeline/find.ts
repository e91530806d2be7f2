import { readdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { UsageError } from '../errors.js';
import { findPackage, isFile } from '../plugins/code.js';
import { advise } from '../text/suggest.js';
import { PACKAGE_ROOT } from '../version.js';
import type { Kept } from './definition.js';

const NEWEST = join(PACKAGE_ROOT, 'pipelines');
/** As `NAME@1.yaml`, with the version of each stage written out. */
const EARLIER = join(NEWEST, 'earlier');

export function builtInPipelines(): string[] {
  return readdirSync(NEWEST)
    .flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? [])
    .sort();
}

/** Also true of `NAME@VERSION`. */
export const isBuiltIn = (name: string): boolean => builtInPipelines().includes(name.replace(/@[\d.]+$/, ''));

export const isBuiltInFile = (path: string): boolean => [NEWEST, EARLIER].includes(dirname(path));

/** The whole number that a built-in pipeline's version starts with. */
export function newestVersionOf(name: string): string {
  return /^version: (\d+)/m.exec(readFileSync(join(NEWEST, `${name}.yaml`), 'utf8'))?.[1] ?? '1';
}

/** The file of a built-in pipeline, a path, or a package's pipeline. With `keep`, a built-in is of the version kept. */
export function findPipeline(name: string, folder = '.', where?: string, keep?: Kept): string {
  const fail = (fault: string) => new UsageError(`${where ? `${where}: ` : ''}${fault}`);
  // A package comes first, so that a later built-in cannot take its place.
  const [path, packaged] = [isAbsolute(name) ? name : join(folder, name), inPackage(name, folder)];
  if (!isBuiltIn(name) || packaged) {
    const found = isFile(path) ? path : packaged;
    if (found) return found;
    throw fail(
      `"${name}" is neither a file nor a built-in pipeline, nor in an installed package. ${advise(name, builtInPipelines())}`,
    );
  }
  const [base, asked = keep && (keep.bases ? keep.bases[base] : '1')] = name.split('@');
  const [version, newest] = [asked?.split('.')[0], newestVersionOf(base)];
  const file = (version ?? newest) === newest ? join(NEWEST, `${base}.yaml`) : join(EARLIER, `${base}@${version}.yaml`);
  if (isFile(file)) return file;
  throw fail(`the pipeline ${base} has no version ${asked}; the newest in this groundline is ${newest}`);
}

/** `PACKAGE` means its `pipeline.yaml`, and `PACKAGE/PATH` any file of it. */
function inPackage(specifier: string, folder: string): string | undefined {
  const [, name, inner = 'pipeline.yaml'] = /^((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/(.+))?$/.exec(specifier) ?? [];
  const home = name && (findPackage(name, folder) ?? findPackage(name, '.'));
  return home ? [inner, `${inner}.yaml`].map((file) => join(home, file)).find(isFile) : undefined;
}
