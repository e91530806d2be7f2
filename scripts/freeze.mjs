// Keeps built-in pipelines as they are now, and raises their versions: npm run freeze -- NAME...
// Run it on a fresh build, before changing a pipeline or any stage that it uses.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { newestVersionOf } from '../dist/core/pipeline/find.js';
import { ENGINE_VERSION } from '../dist/core/version.js';
import { BUILT_INS } from '../dist/plugins/index.js';

mkdirSync('pipelines/earlier', { recursive: true });
for (const name of process.argv.slice(2)) {
  const [path, version] = [`pipelines/${name}.yaml`, Number(newestVersionOf(name))];
  const [text, frozen] = [readFileSync(path, 'utf8'), `pipelines/earlier/${name}@${version}.yaml`];
  if (existsSync(frozen)) throw new Error(`${frozen} exists`);
  const [steps, ...writers] = text.split(/^(?=write:)/m);
  const pinned = steps
    .replace(/\buse: ([\w-]+)(?![\w@-])/g, (_, use) => {
      return `use: ${use}@${BUILT_INS.find(({ kind, name }) => kind.endsWith('stage') && name === use).version}`;
    })
    .replace(/^extends: ([\w-]+)$/m, (_, base) => `extends: ${base}@${newestVersionOf(base)}`)
    .replace(/^version:.*\n/m, `$&engine: ${ENGINE_VERSION}\n`);
  writeFileSync(frozen, pinned + writers.join(''));
  writeFileSync(path, text.replace(/^version:.*/m, `version: ${version + 1}.0.0`));
  console.log(`${frozen} keeps it, and ${path} is now version ${version + 1}`);
}
