import type { Command } from 'commander';
import type { Plugin } from '../../core/api.js';
import { UsageError } from '../../core/errors.js';
import { compareText } from '../../core/json.js';
import { builtInPipelines, findPipeline, isBuiltIn } from '../../core/pipeline/find.js';
import { readDraft } from '../../core/pipeline/read-file.js';
import { KINDS } from '../../core/plugins/plugin.js';
import { optionSchema } from '../../core/plugins/registry.js';
import { readTextFile } from '../../core/text/file.js';
import { describe } from '../../core/text/schema.js';
import { advise } from '../../core/text/suggest.js';
import { pipelineFrom } from '../flags.js';
import { columns, print } from '../terminal.js';

export function define(command: Command): void {
  command
    .description("show the pipelines and plugins, or one plugin's options")
    .argument('[name]', 'a plugin or a built-in pipeline')
    .option('--pipeline <pipeline>', "include this pipeline's own plugins")
    .action(async (name: string | undefined, flags: { pipeline?: string }) => {
      const { registry } = await pipelineFrom(flags.pipeline);
      const plugins = KINDS.flatMap((kind): Plugin[] => registry.all(kind)).sort((a, b) => compareText(a.name, b.name));
      print((name === undefined ? overview(plugins) : details(name, plugins)).join('\n\n'));
    });
}

function overview(plugins: readonly Plugin[]): string[] {
  const sections = [
    ['pipeline', builtInPipelines().map((name) => [name, readDraft(findPipeline(name)).description ?? ''])] as const,
    ...KINDS.map(
      (kind) =>
        [kind, plugins.filter((plugin) => plugin.kind === kind).map(({ name, summary }) => [name, summary])] as const,
    ),
  ];
  return sections.filter(([, rows]) => rows.length > 0).map(([kind, rows]) => `${kind}s\n${columns(rows, '  ')}`);
}

function details(name: string, plugins: readonly Plugin[]): string[] {
  const pipelines = builtInPipelines();
  const parts = plugins.filter((plugin) => plugin.name === name).map(describePlugin);
  if (isBuiltIn(name))
    parts.push(
      `pipeline ${name}\n${readTextFile(findPipeline(name))
        .trimEnd()
        .replace(/^(?=.)/gm, '  ')}`,
    );
  if (parts.length > 0) return parts;
  throw new UsageError(
    `nothing is named "${name}". ${advise(name, [...new Set([...pipelines, ...plugins.map((plugin) => plugin.name)])])}`,
  );
}

function describePlugin(plugin: Plugin): string {
  const options = Object.entries(optionSchema(plugin).properties ?? {}).map(([name, schema]) => {
    const fallback = schema.default === undefined ? '' : `; default ${JSON.stringify(schema.default)}`;
    return `  ${name}: ${describe(schema)}${fallback}\n      ${schema.description ?? ''}`.trimEnd();
  });
  const earlier =
    'earlier' in plugin ? Object.keys(plugin.earlier ?? {}).map((version) => `${plugin.name}@${version}`) : [];
  const also = earlier.length > 0 ? ` (earlier: ${earlier.join(', ')})` : '';
  return [`${plugin.kind} ${plugin.name}, version ${plugin.version}${also}`, `  ${plugin.summary}`, ...options].join(
    '\n',
  );
}
