import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { editorSchema } from '../../apps/authoring/editor-schema.js';
import { UsageError } from '../../core/errors.js';
import { builtInPipelines, findPipeline, isBuiltIn } from '../../core/pipeline/find.js';
import { Registry } from '../../core/plugins/registry.js';
import { advise } from '../../core/text/suggest.js';
import { PACKAGE_ROOT } from '../../core/version.js';
import { BUILT_INS } from '../../plugins/index.js';
import { say } from '../terminal.js';

const SCHEMA_FILE = 'pipeline.schema.json';

export function define(command: Command): void {
  command.description('write a plugin or a pipeline to start from');
  command
    .command('plugin')
    .description('write a folder with a stage, its test and a pipeline that uses it')
    .argument('<name>')
    .option('--typescript', 'write it in TypeScript, with a build step')
    .action(newPlugin);
  command
    .command('pipeline')
    .description('write NAME.yaml, as a commented copy of a built-in pipeline')
    .argument('<name>')
    .option('--from <built-in>', 'the pipeline to copy', 'ebasco')
    .action(newPipeline);
}

function newPlugin(folder: string, { typescript }: { typescript?: boolean }): void {
  const name = checkedName(folder, folder);
  if (BUILT_INS.some((plugin) => plugin.kind === 'stage' && plugin.name === name))
    throw new UsageError(`the name "${name}" is already taken by a built-in stage`);
  const template = join(PACKAGE_ROOT, 'templates', typescript ? 'typescript-plugin' : 'plugin');
  mkdirSync(folder, { recursive: true });
  for (const file of readdirSync(template))
    writeFileSync(join(folder, file), readFileSync(join(template, file), 'utf8').replaceAll('NAME', name));
  try {
    createRequire(resolve(folder, 'index.mjs')).resolve('groundline');
  } catch {
    // As `npm link groundline` would, so that the test can import it.
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(PACKAGE_ROOT, join(folder, 'node_modules/groundline'), 'junction');
  }
  const install = typescript ? `\n  npm --prefix ${folder} install --no-save ${PACKAGE_ROOT}` : '';
  say(
    `Wrote ${join(folder, typescript ? 'index.ts' : 'index.mjs')}, its test and a pipeline. Try them:${install}\n  npm --prefix ${folder} test\n  groundline demo --pipeline ${join(folder, 'pipeline.yaml')}`,
  );
}

function newPipeline(given: string, { from }: { from: string }): void {
  const stem = given.replace(/\.ya?ml$/, '');
  const path = stem === given ? `${stem}.yaml` : given;
  const name = checkedName(stem, path);
  if (!isBuiltIn(from))
    throw new UsageError(`--from: no built-in pipeline is named "${from}". ${advise(from, builtInPipelines())}`);
  const copy = readFileSync(findPipeline(from), 'utf8')
    .replace(/^# yaml-language-server.*\n/, '')
    .replace(/^name:.*/m, `name: ${name}`)
    .replace(/^version:.*/m, 'version: 0.1.0');
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `# yaml-language-server: $schema=./${SCHEMA_FILE}\n${copy}`);
  const schema = join(dirname(path), SCHEMA_FILE);
  if (!existsSync(schema))
    writeFileSync(schema, `${JSON.stringify(editorSchema(new Registry(BUILT_INS)), undefined, 2)}\n`);
  say(`Wrote ${path}. Try it:\n  groundline demo --pipeline ${path}`);
}

function checkedName(stem: string, path: string): string {
  const name = basename(stem);
  if (!/^[a-z][a-z0-9-]*$/.test(name))
    throw new UsageError(
      `"${name}" cannot be a name; use lower-case letters, digits and hyphens, starting with a letter`,
    );
  if (existsSync(path)) throw new UsageError(`${path} already exists`);
  return name;
}
