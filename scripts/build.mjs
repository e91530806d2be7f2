// Builds dist/. With --quick, it leaves out the type declarations, which take most of the time.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { separateWasm } from './separate-wasm.mjs';

const ENTRIES = [
  'index.ts',
  'thread.ts',
  join('cli', 'main.ts'),
  join('toolkit', 'index.ts'),
  join('signal', 'index.ts'),
];
/** The packages that nearly every run loads. The others are loaded when needed, from where they are installed. */
const INLINED = ['ajv', 'commander', 'h5wasm', 'reflect-metadata', 'tsyringe', 'yaml'];
/** Those that the report's script is bundled with. */
const IN_REPORT = ['uplot', 'd3-contour', 'd3-array'];

const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const run = (...command) => execFileSync(process.execPath, command, { stdio: 'inherit' });

rmSync('dist', { recursive: true, force: true });
run('scripts/build-wasm.mjs');
run('scripts/build-browser.mjs');

const sources = readdirSync('src', { recursive: true }).filter(
  (file) => /(?<!\.d)\.ts$/.test(file) && !/\b(assembly|browser)\b/.test(file),
);
const target = { outdir: 'dist', outbase: 'src', format: 'esm', platform: 'node', target: 'node20' };
// Each file by itself, for the benchmarks and scripts, which reach past the public API.
await build({ ...target, entryPoints: sources.map((file) => `src/${file}`) });

// The entries are then replaced by bundles that share their chunks: Node takes longer to find and link 500 modules
// than to process a recording.
const { metafile } = await build({
  ...target,
  entryPoints: sources.filter((file) => ENTRIES.includes(file)).map((file) => `src/${file}`),
  bundle: true,
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !INLINED.includes(name)),
  // The inlined packages are CommonJS, and require Node's own modules.
  banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
  // So that no path outside the project, which would differ between machines, gets into a chunk.
  preserveSymlinks: true,
  plugins: [separateWasm('dist/chunks')],
  metafile: true,
});
writeFileSync(
  'dist/chunks/LICENSES.txt',
  licences([...Object.keys(metafile.inputs), ...IN_REPORT.map((name) => `node_modules/${name}`)]),
);
chmodSync('dist/cli/main.js', 0o755);

if (!process.argv.includes('--quick')) run('node_modules/typescript/bin/tsc', '--noCheck', '--emitDeclarationOnly');

/** Of the packages that these files belong to. */
function licences(files) {
  const folders = new Set(files.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts = [...folders].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    return `${name} ${version}\n\n${readFileSync(`${folder}/${file}`, 'utf8').trim()}\n`;
  });
  return texts.join(`\n${'-'.repeat(80)}\n\n`);
}
