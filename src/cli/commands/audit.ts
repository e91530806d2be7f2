import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { messageOf, UsageError } from '../../core/errors.js';
import { Wiring } from '../../core/plugins/container.js';
import { sha256 } from '../../core/trail/digest.js';
import { Library } from '../../ingest/library.js';
import { openStored, type Stored } from '../../proof/stored.js';
import { pipelineFrom } from '../flags.js';
import { storyOf } from '../story.js';
import { log, print, printJson } from '../terminal.js';

const ABOUT_PROCESSING = /process|filter|baseline|cut_freq|trigger|correct|pass|data_type/i;

export function define(command: Command): void {
  command
    .summary('tell which steps made a record')
    .description(
      'Tells which steps made a record: its inputs, each step, who chose each value, and what each step found. "verify" proves it.',
    )
    .argument('<file>', 'a record in any format')
    .option('--json', 'print the whole trail')
    .action(async (path: string, { json }: { json?: boolean }) => {
      try {
        await audit(await openStored(path), json);
      } catch (error) {
        throw error instanceof UsageError ? error : new Error(`${path}: ${messageOf(error)}`, { cause: error });
      }
    });
}

async function audit(stored: Stored, json?: boolean): Promise<void> {
  const { path, trail, beside } = stored;
  if (beside && sha256(readFileSync(path)) !== beside.sha256) {
    log.warn(`${path} has changed since ${beside.path} was written; the trail is that of the file as it was`);
    process.exitCode = 1;
  }
  if (trail) return json ? printJson(trail) : print(storyOf(trail).join('\n'));
  const claims = await claimsOf(stored);
  if (json) return printJson({ proven: false, claims });
  print(
    [
      `${path} has no groundline trail. This is what it says of itself, and it is unproven:`,
      ...claims.map((line) => `  ${line}`),
    ].join('\n'),
  );
}

/** What another agency's file says of its processing. */
async function claimsOf({ path, isVolume }: Stored): Promise<string[]> {
  if (isVolume) return (await import('../../plugins/formats/asdf/foreign.js')).describeForeign(path);
  const { reader, contents } = await new Library(new Wiring(await pipelineFrom(undefined))).open({ path, members: [] });
  const traces = [...(contents?.traces ?? [])];
  for (const read of contents?.parts ?? []) traces.push(...((await read()).traces ?? []));
  if (traces.length === 0)
    throw new Error(
      `it holds no record: ${contents?.skipped ?? (reader ? 'only metadata' : 'not in any known format')}`,
    );
  return traces.flatMap(({ network, station, location, channel, history, processing, header = {} }) => [
    `${[network, station, location, channel].join('.')}: ${history === 'unknown' ? 'its history is not stated' : history}${processing ? ` (${processing})` : ''}`,
    ...Object.entries(header).flatMap(([key, value]) =>
      value && ABOUT_PROCESSING.test(key) ? `  ${key}: ${value}` : [],
    ),
  ]);
}
