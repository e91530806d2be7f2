// An ESLint rule that keeps imports running one way, down this list, and free of cycles.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';

const LAYERS = [
  'cli',
  'index.ts',
  'thread.ts',
  'apps',
  'plugins',
  'proof',
  'archive',
  'batch',
  'ingest',
  'toolkit',
  'core',
  'signal',
];
/** What a third party can import too. */
const PUBLIC = ['core/api.ts', 'toolkit/index.ts', 'signal/index.ts'];

const SRC = resolve(import.meta.dirname, '../src');
const partsOf = (path) => relative(SRC, path).split(sep);
const textOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');
const targetOf = (importer, source) => resolve(dirname(importer), source.replace(/\.js$/, '.ts'));
const definesPlugin = (path) => /\bdefine(Reader|Stage|Writer|Service|Source|EventStage)\(/.test(textOf(path));

function layerFault(importer, target) {
  const [from, to] = [partsOf(importer), partsOf(target)];
  if (!LAYERS.includes(from[0])) return `add ${from[0]} to the layers in scripts/layers.mjs`;
  if (LAYERS.indexOf(to[0]) < LAYERS.indexOf(from[0])) return `${from[0]} lies below ${to[0]}, and cannot import it`;
  if (from[0] !== 'plugins') return undefined;
  if (to[0] !== 'plugins') {
    // A page's script takes single files, to stay small.
    const isBundled = from.includes('browser') || from.includes('figures');
    const isPublic = PUBLIC.includes(to.join('/')) || (isBundled && ['signal', 'toolkit'].includes(to[0]));
    return isPublic ? undefined : `a plugin imports only what a third party can: ${PUBLIC.join(', ')}`;
  }
  if (/^(index|readers|writers|imprints)\.ts$/.test(from.at(-1))) return undefined;
  // A stage may keep its earlier versions in a folder earlier/.
  const isOwnEarlier = from[1] === to[1] && to.includes('earlier');
  if (!isOwnEarlier && (to.at(-1) === 'index.ts' || definesPlugin(target)))
    return 'a plugin imports no other plugin; move what they share to a helper';
  const sameFamily = from[1] === to[1] && (from[1] !== 'formats' || from[2] === to[2] || to[2] === 'shared');
  return sameFamily ? undefined : 'what two families share belongs in toolkit or signal';
}

const imports = new Map();

/** Those of types count too. */
function importsOf(path) {
  if (!imports.has(path)) {
    const sources = path.endsWith('.generated.ts') ? [] : [...textOf(path).matchAll(/(?:from |import\()'(\.[^']+)'/g)];
    imports.set(
      path,
      sources.map(([, source]) => targetOf(path, source)),
    );
  }
  return imports.get(path);
}

function cycleFault(importer, target) {
  const ways = new Map([[target, [importer, target]]]);
  for (const [file, way] of ways) {
    if (file === importer) return `imports form a cycle: ${way.map((one) => partsOf(one).join('/')).join(' -> ')}`;
    for (const next of importsOf(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return undefined;
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = targetOf(context.filename, source.value);
      const message = layerFault(context.filename, target) ?? cycleFault(context.filename, target);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
