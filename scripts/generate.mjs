// Writes schemas/ and docs/reference/ from the built code. With --check, only says whether they are up to date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { editorSchema } from '../dist/apps/authoring/editor-schema.js';
import { TARGET_SCHEMA } from '../dist/apps/select/target-schema.js';
import { READ_SCHEMA } from '../dist/core/pipeline/file-schema.js';
import { completed, optionSchema, Registry } from '../dist/core/plugins/registry.js';
import { describe } from '../dist/core/text/schema.js';
import { OVERRIDES_SCHEMA } from '../dist/ingest/overrides/schema.js';
import { LOCK_SCHEMA, TRAIL_SCHEMA } from '../dist/ingest/stored-trail.js';
import { PUBLISHER_SCHEMA } from '../dist/ingest/publisher.js';
import { EVENT_SCHEMA } from '../dist/plugins/formats/event/schema.js';
import { BUILT_INS } from '../dist/plugins/index.js';
import { MODEL_SCHEMA } from '../dist/plugins/shaking/model-schema.js';
import { apiReport } from './api-report.mjs';

const NOTICE = '<!-- Made by `npm run generate`. Edit the source, not this page. -->';
const registry = new Registry(BUILT_INS);

function optionTable({ properties = {}, required = [] }) {
  const cell = (text) => text.replaceAll('|', '\\|');
  const rows = Object.entries(properties).map(([name, schema]) => {
    const fallback =
      schema.default === undefined
        ? required.includes(name)
          ? 'required'
          : ''
        : `\`${JSON.stringify(schema.default).replace(/^"|"$/g, '')}\``;
    return `| \`${name}\` | ${cell(describe(schema))} | ${fallback} | ${cell(schema.description ?? '')} |`;
  });
  return rows.length > 0 ? ['| Option | Accepts | Default | Meaning |\n|---|---|---|---|', ...rows].join('\n') : [];
}

function page(title, kind, lead = []) {
  const sections = registry
    .all(kind)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((plugin) => {
      const labels = Object.entries(plugin.labels ?? {}).map(
        ([name, values]) => `\`${name}\`${values.length > 0 ? ` (${values.join(', ')})` : ''}`,
      );
      const quoted = (names) =>
        (typeof names === 'function' ? names(completed(plugin, {})) : (names ?? [])).map((name) => `\`${name}\``);
      const facts = Object.entries({
        'Earlier versions': Object.keys(plugin.earlier ?? {}),
        Needs: quoted(plugin.requires),
        Measures: quoted(plugin.measures),
        Labels: labels,
      }).flatMap(([title, items]) => (items.length > 0 ? `${title}: ${items.join(', ')}.` : []));
      return [
        `## ${plugin.name}`,
        [plugin.summary, `Version ${plugin.version}.`, ...facts].join(' '),
        optionTable(optionSchema(plugin)),
      ];
    });
  return [NOTICE, `# ${title}`, ...lead, ...sections].flat().join('\n\n');
}

const reported = new Set();
function apiPage(title, name, types) {
  const lead = `All that \`import '${name}'\` gives. [Plugins](../plugins.md) explains how to use it.`;
  return [NOTICE, `# ${title}`, lead, `\`\`\`ts\n${apiReport(types, reported)}\n\`\`\``].join('\n\n');
}

const schemas = {
  pipeline: editorSchema(registry),
  overrides: OVERRIDES_SCHEMA,
  event: EVENT_SCHEMA,
  trail: TRAIL_SCHEMA,
  lock: LOCK_SCHEMA,
  model: MODEL_SCHEMA,
  publisher: PUBLISHER_SCHEMA,
  target: TARGET_SCHEMA,
};
const files = {
  ...Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => [
      `schemas/${name}.schema.json`,
      JSON.stringify(
        { $schema: 'http://json-schema.org/draft-07/schema#', title: `groundline ${name}`, ...schema },
        undefined,
        2,
      ),
    ]),
  ),
  'docs/reference/stages.md': page('Stages', 'stage'),
  'docs/reference/readers.md': page('Readers', 'reader', [
    "A pipeline's `read` key applies to all of them:",
    optionTable(READ_SCHEMA),
  ]),
  'docs/reference/event-stages.md': page('Event stages', 'event-stage'),
  'docs/reference/sources.md': page('Sources', 'source'),
  'docs/reference/writers.md': page('Writers', 'writer'),
  'docs/reference/api.md': apiPage('API', 'groundline', 'dist/index.d.ts'),
  'docs/reference/signal.md': apiPage('Numerics', 'groundline/signal', 'dist/signal/index.d.ts'),
  'docs/reference/toolkit.md': apiPage('Toolkit', 'groundline/toolkit', 'dist/toolkit/index.d.ts'),
};

for (const [path, text] of Object.entries(files)) {
  if (!process.argv.includes('--check')) writeFileSync(path, `${text}\n`);
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== `${text}\n`) {
    console.error(`${path} is out of date. If the change is meant, run: npm run build && npm run generate`);
    process.exitCode = 1;
  }
}
