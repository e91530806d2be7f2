import type { Command } from 'commander';
import { editorSchema } from '../../apps/authoring/editor-schema.js';
import { findPipeline } from '../../core/pipeline/find.js';
import { loadPlugins } from '../../core/pipeline/load.js';
import { readDraft } from '../../core/pipeline/read-file.js';
import { BUILT_INS } from '../../plugins/index.js';
import { printJson } from '../terminal.js';

export function define(command: Command): void {
  command
    .description('print the JSON Schema of pipeline files, for an editor')
    .argument('[pipeline]', "include this pipeline's own plugins")
    .addHelpText(
      'after',
      '\nSave it, and start the pipeline with:\n  # yaml-language-server: $schema=./pipeline.schema.json',
    )
    .action(async (name: string | undefined) => {
      // Only the plugins are loaded: a pipeline that is being written need not be valid yet.
      const { registry } = await loadPlugins(
        name === undefined ? [] : readDraft(findPipeline(name)).plugins,
        BUILT_INS,
      );
      printJson(editorSchema(registry));
    });
}
