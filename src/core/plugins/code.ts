import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compareText, toJson } from '../json.js';
import type { ModuleRecord } from '../pipeline/definition.js';
import { sha256 } from '../trail/digest.js';

interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
  readonly [key: string]: unknown;
}

const IMPORT = /\b(?:from|import|import\s*\(|require\s*\()\s*['"`]((?:@[\w.-]+\/)?[\w#][\w.-]*)([^'"`\s]*)['"`]/g;

/** What identifies the code of a module: its own files, its package, and the packages that it imports. */
export async function describeCode(entry: string): Promise<Pick<ModuleRecord, 'sha256' | 'package' | 'imports'>> {
  const [files, home] = [codeOf(entry), homeOf(entry)];
  const { name, version, exports, main } = home ? manifestOf(home) : ({} as Manifest);
  // A loose file may lie in any project, whose name must not enter a record.
  const isPackage = home && (/\bnode_modules\b/.test(home) || toJson([exports, main]).includes(basename(entry)));
  const imports = new Map<string, NonNullable<ModuleRecord['imports']>[number]>();
  const addPackage = (name: string, from: string) => {
    const folder = name === 'groundline' || isBuiltin(name) ? undefined : findPackage(name, from);
    if (!folder || imports.has(folder)) return;
    const { version, dependencies, peerDependencies } = manifestOf(folder);
    imports.set(folder, { name, version, sha256: hashOfPackage(folder) });
    for (const other of Object.keys({ ...dependencies, ...peerDependencies })) addPackage(other, folder);
  };
  for (const [file, bytes] of files) {
    for (const [, target, rest] of /\.[cm]?[jt]s$/.test(file) ? bytes.toString().matchAll(IMPORT) : []) {
      // A package names its own files by `#alias`, or by its own name.
      const own = target.startsWith('#') || target === name ? await resolveFrom(target + rest, file) : undefined;
      if (!own) addPackage(target, dirname(realpathSync(file)));
      else if (!files.has(own)) {
        imports.set(own, { name: target + rest, sha256: hashOfFiles(codeOf(own)) });
        for (const [path, content] of codeOf(own)) files.set(path, content);
      }
    }
  }
  return {
    sha256: hashOfFiles(codeOf(entry)),
    package: isPackage && name ? { name, version } : undefined,
    imports: [...imports.values()].sort((a, b) => compareText(a.name + a.sha256, b.name + b.sha256)),
  };
}

/** The file that `import` would load from this place, if there is one. */
export async function resolveFrom(specifier: string, place: string): Promise<string | undefined> {
  const { resolve: resolveImport } = await import('import-meta-resolve');
  try {
    const path = fileURLToPath(resolveImport(specifier, pathToFileURL(place).href));
    return isFile(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** The folder of an installed package, as Node looks for it. */
export function findPackage(name: string, from: string): string | undefined {
  const found = upwards(from).find((folder) => isFile(join(folder, 'node_modules', name, 'package.json')));
  return found && realpathSync(join(found, 'node_modules', name));
}

export function manifestOf(folder: string): Manifest {
  try {
    return { ...(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest) };
  } catch {
    return {};
  }
}

const homeOf = (file: string) => upwards(dirname(file)).find((folder) => manifestOf(folder).name);

function upwards(from: string): string[] {
  const folder = resolve(from);
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))];
}

/** Of every file but documents and the packages installed inside it. */
function hashOfPackage(folder: string): string {
  const names = readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/^\.|^node_modules$|\.(md|map|d\.[cm]?ts)$/i.test(name))
    .sort((a, b) => compareText(a.name, b.name));
  const hashOfEntry = (path: string) => (isFile(path) ? sha256(readFileSync(path)) : '');
  return sha256(
    toJson(
      names.map((entry) => [entry.name, (entry.isDirectory() ? hashOfPackage : hashOfEntry)(join(folder, entry.name))]),
    ),
  );
}

function hashOfFiles(files: ReadonlyMap<string, Buffer>): string {
  const hashes = [...files.values()].map(sha256);
  return hashes.length === 1 ? hashes[0] : sha256(hashes.join());
}

/** The entry and, in turn, every file that is named by a quoted relative path. */
export function codeOf(entry: string): Map<string, Buffer> {
  const files = new Map<string, Buffer>([[entry, readFileSync(entry)]]);
  for (const [file, bytes] of files) {
    if (!/\.[cm]?js$/.test(file)) continue;
    for (const [, relative] of bytes.toString().matchAll(/['"`](\.\.?\/[^'"`\n]+)['"`]/g)) {
      const named = ['', '.js', '.json', '/index.js']
        .map((ending) => resolve(dirname(file), relative + ending))
        .find(isFile);
      if (named && !files.has(named)) files.set(named, readFileSync(named));
    }
  }
  return files;
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
