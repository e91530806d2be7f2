import { register } from 'node:module';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { orUsageError } from '../errors.js';
import { hashOfCode, type ModuleRecord } from '../pipeline/definition.js';
import { schemaFault } from '../text/schema.js';
import { PACKAGE_ROOT } from '../version.js';
import { codeOf, describeCode, isFile, resolveFrom } from './code.js';
import { API_VERSION, KINDS, type Plugin } from './plugin.js';

/** A third party's module on this machine. Its path never enters a trail. */
export interface PluginModule extends ModuleRecord {
  readonly path: string;
}

/** Finds and hashes a module, given as a path or a package name, without running it. */
export async function findModule(specifier: string, folder: string): Promise<PluginModule> {
  const local = resolve(folder, specifier);
  if (specifier.startsWith('.') || isAbsolute(specifier) || isFile(local)) {
    if (!isFile(local)) throw new Error(`there is no file ${local}`);
    return { name: basename(local), path: local, ...(await describeCode(local)) };
  }
  for (const from of [resolve(folder), process.cwd(), PACKAGE_ROOT]) {
    const path = await resolveFrom(specifier, join(from, '/'));
    if (path) return { name: specifier, path, ...(await describeCode(path)) };
  }
  throw new Error(`no package of this name is installed; run "npm install ${specifier}", or start a path with ./`);
}

/** The modules that `--plugin` names, found and hashed but not yet run. */
export function modulesNamed(specifiers: readonly string[] = []): Promise<PluginModule[]> {
  return Promise.all(
    specifiers.map((specifier) => orUsageError(`--plugin ${specifier}`, () => findModule(specifier, '.'))),
  );
}

/** Runs a module. Its default export is a plugin or a list of them. */
export async function importPlugins(module: PluginModule): Promise<Plugin[]> {
  const { path } = module;
  await offerOwnApi(path);
  // The query keeps a long-lived process from reusing code that has since been edited.
  const { default: exported } = (await import(`${pathToFileURL(path).href}?${hashOfCode(module).slice(0, 12)}`)) as {
    default?: unknown;
  };
  if (!exported) throw new Error('it has no default export; export a plugin or a list of plugins');
  return [exported].flat().map(checkPlugin);
}

let isOffered = false;

/** Lets a plugin import `groundline` where that is installed globally, and so is not in the plugin's reach. */
async function offerOwnApi(path: string): Promise<void> {
  if (isOffered || ![...codeOf(path).values()].some((bytes) => /['"]groundline['"/]/.test(bytes.toString()))) return;
  if (await resolveFrom('groundline', path)) return;
  const own = JSON.stringify(pathToFileURL(join(PACKAGE_ROOT, 'package.json')).href);
  const hook = `export const resolve = (name, context, next) => next(name, name.split('/')[0] === 'groundline' ? { ...context, parentURL: ${own} } : context);`;
  register(`data:text/javascript,${encodeURIComponent(hook)}`);
  isOffered = true;
}

export function checkPlugin(candidate: unknown): Plugin {
  const plugin = Object(candidate) as Record<string, unknown>;
  const { name, kind, apiVersion = API_VERSION } = plugin;
  const demand = (holds: unknown, fault: string) => {
    if (!holds) throw new Error(`${typeof name === 'string' ? `"${name}"` : 'a plugin'} ${fault}`);
  };
  demand(
    apiVersion === API_VERSION,
    `is written for API version ${String(apiVersion)}; this groundline has version ${API_VERSION}`,
  );
  demand(
    typeof name === 'string' && /^[a-z][a-z0-9-]*$/.test(name),
    'needs a name of lower-case letters, digits and hyphens',
  );
  demand(
    KINDS.some((one) => one === kind),
    `needs a kind: ${KINDS.join(', ')}`,
  );
  demand(typeof plugin.version === 'string' && plugin.version, 'needs a version, as text');
  demand(typeof plugin.summary === 'string' && plugin.summary, 'needs a one-line summary');
  demand(typeof plugin.create === 'function', 'needs a create function');
  demand(kind !== 'service' || typeof plugin.provides === 'string', 'needs "provides", the name of its service');
  if (plugin.options !== undefined) {
    const schema = Object(plugin.options) as { type?: unknown };
    demand(schema.type === 'object', 'needs its options as a JSON Schema: { type: "object", properties: { ... } }');
    const fault = schemaFault(schema);
    demand(!fault, `has an invalid schema: ${fault}`);
  }
  return candidate as Plugin;
}
