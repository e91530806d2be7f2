import type { Command } from 'commander';
import type { Recording } from '../../core/api.js';
import { runChain } from '../../core/chain/chain.js';
import { Wiring } from '../../core/plugins/container.js';
import { readRecordings } from '../../ingest/read.js';
import { compareRecordings, type Compared, type Comparison } from '../../plugins/measure/comparison.js';
import { plural } from '../../toolkit/text.js';
import { pipelineFrom, withReadFlags, type PipelineFlagValues } from '../flags.js';
import { columns, log, print, printJson } from '../terminal.js';

type Flags = PipelineFlagValues & { periods: string; readA?: string; readB?: string; json?: boolean };

const HELP = `
Ratios are A over B. Nd is the mean difference of SA from 0 s to 0.5 s, relative to B: give the better record second.
Where a file or folder holds both, its processed traces are compared. Several recordings are paired by their ids.

Examples:
  groundline compare analogue/ digital/
  groundline compare out/records/ID.h5 archive/AQK
  groundline compare out/records/ID.h5 out/records/ID.h5 --read-b unprocessed`;

export function define(command: Command): void {
  withReadFlags(command)
    .description('set two records side by side: ratios of peaks and spectra, and the Nd index')
    .argument('<a>', 'a file, folder or archive')
    .argument('<b>', 'the reference: likewise')
    .option('--periods <list>', 'periods in s, or esm-36, esm-105 or usgs-91', '0.05,0.1,0.2,0.3,0.5,1,2,3,5,10')
    .option('--read-a <version>', 'which traces of A: unprocessed, processed, or a processing code such as AP or MB')
    .option('--read-b <version>', 'likewise for B')
    .option('--json', 'print an array with one object a pair of recordings')
    .addHelpText('after', HELP)
    .action(async (a: string, b: string, flags: Flags) => {
      const pairs = paired(await measured('A', a, flags.readA, flags), await measured('B', b, flags.readB, flags));
      const results = pairs.map(([first, second]) => {
        const { comparisons, warnings } = compareRecordings(first, second);
        for (const warning of warnings) log.warn(`${first.id}: ${warning}`);
        const { quantity, damping = 0 } = first.components[0].spectra.sa;
        return { a: first.id, b: second.id, quantity, damping, components: comparisons };
      });
      if (results.every(({ components }) => components.length === 0))
        throw new Error('no component of A points the way of one of B');
      if (flags.json) return printJson(results);
      const texts = results.map(({ a, b, quantity, damping, components }) =>
        [`A: ${a}\nB: ${b}\ndamping: ${damping}`, ...components.map((one) => tableOf(one, quantity))].join('\n\n'),
      );
      print(texts.join('\n\n'));
    });
}

/** The recordings at a path, through the `measure` pipeline. */
async function measured(side: string, path: string, version: string | undefined, flags: Flags): Promise<Recording[]> {
  const periods = /^[a-z[]/i.test(flags.periods) ? flags.periods : `[${flags.periods}]`;
  const set = ['measures.fourier=false', `spectra.periods=${periods}`, ...(flags.set ?? []), ...reading(version)];
  const pipeline = await pipelineFrom('measure', { ...flags, set });
  const wiring = new Wiring(pipeline, { log });
  const recordings: Recording[] = [];
  for (const input of await readRecordings([path], pipeline)) {
    const [{ recording, dropped }] = (await runChain(input, wiring)).branches;
    const notes = [
      ...dropped.map(({ channel, reason }) => `${channel} is left out: ${reason}`),
      ...recording.components.flatMap(({ channel, warnings }) => warnings.map((text) => `${channel}: ${text}`)),
      ...recording.warnings,
    ];
    for (const note of notes)
      log.warn(`${side}, ${recording.id}: ${note.replace('--set read.processing=', `--read-${side.toLowerCase()} `)}`);
    if (recording.components.length > 0) recordings.push(recording);
  }
  if (recordings.length === 0) throw new Error(`${path}: no component could be measured`);
  return recordings;
}

function reading(version: string | undefined): string[] {
  if (version === undefined) return [];
  return /^(un)?processed$/.test(version)
    ? [`read.select=${version}`]
    : ['read.select=processed', `read.processing=${version}`];
}

function paired(a: readonly Recording[], b: readonly Recording[]): [Recording, Recording][] {
  if (a.length === 1 && b.length === 1) return [[a[0], b[0]]];
  const byId = new Map(b.map((recording) => [recording.id, recording]));
  const pairs = a.flatMap((one): [Recording, Recording][] => {
    const other = byId.get(one.id);
    return other ? [[one, other]] : [];
  });
  const held = `A holds ${plural(a.length, 'recording')} and B ${b.length}`;
  if (pairs.length === 0) throw new Error(`${held}, and no id is in both; give one recording on each side`);
  if (pairs.length < Math.max(a.length, b.length)) log.warn(`${held}; only ${pairs.length} share an id`);
  return pairs;
}

function tableOf({ a, b, nd, measures, spectrum }: Comparison, quantity: string): string {
  const figure = (value: number) => (Number.isFinite(value) ? value.toPrecision(5) : '-');
  const row = (name: string, one: Compared) => [name, figure(one.a), figure(one.b), figure(one.ratio)];
  return columns([
    [a === b ? a : `${a} against ${b}`, 'A', 'B', 'A/B'],
    ...Object.entries(measures).map(([name, one]) => row(`  ${name}`, one)),
    ...spectrum.map((one) => row(`  ${quantity}(${one.period_s} s), cm/s2`, one)),
    ...(nd === undefined ? [] : [['  Nd', nd.toFixed(3)]]),
  ]);
}
