import { show } from '../archive/differences.js';
import type { Override, Trail, TrailStep } from '../core/api.js';
import { toJson } from '../core/json.js';
import { namesStep } from '../core/pipeline/definition.js';
import { inForce, isUndone } from '../core/trail/override.js';
import { isExcerpt } from '../ingest/excerpt.js';
import { BUILT_INS } from '../plugins/index.js';
import type { Header } from '../proof/audit.js';
import { describeOverride } from '../proof/override-words.js';
import type { Publication } from '../proof/release/lookup.js';

const indent = (lines: readonly string[], depth = 2) => lines.map((line) => (line ? ' '.repeat(depth) + line : line));

/** A trail as a seismologist would tell it. */
export function storyOf(trail: Trail): string[] {
  const { pipeline, software, publisher, credit, overrides } = trail;
  const read = Object.entries(pipeline.read).map(([name, value]) => `${name} = ${value}`);
  const section = (title: string, lines: string[]) => (lines.length > 0 ? ['', title, ...indent(lines)] : []);
  return [
    `Record    ${trail.recording}`,
    `Pipeline  ${[pipeline.name, pipeline.version ?? []].flat().join(' ')}, hash ${trail.pipeline_hash}`,
    ...Object.entries(pipeline.bases ?? {}).flatMap(([name, version]) =>
      name === pipeline.name ? [] : `Extends   ${name}@${version}`,
    ),
    `Software  groundline ${software.groundline}, on Node ${software.node}`,
    ...section('Publisher', fieldLines(publisher)),
    ...section('Credit for the data', fieldLines(credit)),
    ...section(
      `Inputs (${read.join(', ')})`,
      trail.inputs.flatMap((input) =>
        isExcerpt(input)
          ? `${input.name}, its own entry: ${toJson(input.entry)}`
          : [
              `${input.name}, read by ${input.reader} version ${input.reader_version}`,
              `  sha256 ${input.sha256}${'shared' in input ? ', of only the channels taken from it' : ''}`,
            ],
      ),
    ),
    ...section(
      'Third-party code',
      pipeline.modules.flatMap(({ name, sha256, package: own, imports = [] }) => [
        `${name}, sha256 ${sha256}`,
        ...(own ? [`  from the package ${own.name} ${own.version ?? ''}`] : []),
        ...imports.map((one) => `  imports ${[one.name, one.version ?? []].flat().join(' ')}, sha256 ${one.sha256}`),
      ]),
    ),
    ...section(
      'Services',
      pipeline.services.map(
        ({ use, version, options }) =>
          `${use} version ${version}${Object.keys(options).length > 0 ? `: ${facts(options)}` : ''}`,
      ),
    ),
    ...section(
      "An analyst's choices",
      overrides.map((one) => describeOverride(one) + (isUndone(one, overrides) ? '; undone since' : '')),
    ),
    ...section(
      'Steps',
      trail.steps.flatMap((step, i) => describeStep(step, i + 1, trail)),
    ),
    ...trail.earlier.flatMap((earlier) => section('Its input was itself made by', storyOf(earlier))),
  ];
}

/** Where a file was published, who vouches for it, and what has become of it. */
export function publicationStory({
  name,
  created,
  doi,
  file,
  signature,
  status,
  latest,
  later,
}: Publication): string[] {
  const fates = {
    current: `current: the latest release at hand, ${latest}, holds this very file`,
    replaced: `REPLACED: the latest release at hand, ${latest}, has another file in its place`,
    superseded: `SUPERSEDED by ${later.at(-1)?.superseded_by}`,
    withdrawn: `WITHDRAWN: ${later.at(-1)?.cause}`,
    unknown: `UNKNOWN: ${latest} holds this very file, but a release that may be later could not be consulted`,
  };
  return [
    `Release   ${name}, of ${created.slice(0, 10)}${doi ? `, doi:${doi}` : ''}`,
    `File      ${file}`,
    `Signature ${signature.status === 'trusted' ? '' : 'NOT TRUSTED: '}${signature.detail}`,
    `Status    ${fates[status]}`,
    ...later.map(({ release, change, cause }) => `  in ${release}: ${change}: ${cause}`),
  ];
}

/** What a lone export's header says of its making. */
export function headerStory({ pipeline, hash, publisher, ...rest }: Header): string[] {
  return [
    ...fieldLines({ pipeline, hash, publisher, ...rest }),
    'For its whole trail, name its release with --release.',
  ];
}

function fieldLines(fields: object = {}): string[] {
  return Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${show(value)}`));
}

function describeStep(step: TrailStep, number: number, { overrides, pipeline }: Trail): string[] {
  const { id, branch, plugin, version, options, origins } = step;
  const title = `${number}. ${branch && `[${branch}] `}${id} (${id === plugin ? '' : `${plugin}, `}version ${version})`;
  if (step.skipped) return [`${title}: skipped, because ${step.skipped}`];

  const analyst = (channel: string | undefined, option: string) => {
    const sets = ({ set = {} }: Override) =>
      Object.entries(set).some(([target, values]) => namesStep(target, id, branch) && option in values);
    const { reason, analyst } = inForce(overrides).findLast((one) => one.channel === channel && sets(one)) ?? {};
    return `override${analyst ? ` by ${analyst}` : ''}${reason ? `: ${reason}` : ''}`;
  };
  const [defaults, chosen] = [true, false].map((isDefault) =>
    Object.entries(options).filter(([name]) => (origins[name] === 'default') === isDefault),
  );
  const isTheirs = pipeline.modules.some(({ plugins }) => plugins?.includes(`stage ${plugin}`));
  const summary = !isTheirs && BUILT_INS.find(({ kind, name }) => kind === 'stage' && name === plugin)?.summary;
  const lines = [
    ...chosen.map(
      ([name, value]) =>
        `${name} = ${show(value)} (${origins[name] === 'override' ? analyst(undefined, name) : origins[name]})`,
    ),
    ...(defaults.length > 0 ? [`by default: ${facts(Object.fromEntries(defaults))}`] : []),
    ...(step.decided ? [`found: ${facts(step.decided)}`] : []),
    ...Object.entries(step.components).flatMap(([channel, { options = {}, decided, skipped, status, reason }]) => [
      ...Object.entries(options).map(
        ([name, value]) => `${channel}: ${name} = ${show(value)} (${analyst(channel, name)})`,
      ),
      ...(decided ? [`${channel} found: ${facts(decided)}`] : []),
      ...(skipped ? [`${channel} skipped, because ${skipped}`] : []),
      ...(status ? [`${channel} ${status}: ${reason}`] : []),
    ]),
    `samples after it: ${step.digest.slice(0, 16)}`,
  ];
  return [summary ? `${title}: ${summary}` : title, ...indent(lines, 5)];
}

/** Numbers to six digits, and long lists by their length. --json has them whole. */
function facts(values: object): string {
  const brief = (value: unknown): string => {
    if (typeof value === 'number') return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
    const isLong = Array.isArray(value) && (value.length > 8 || value.some((item) => typeof item === 'object'));
    return isLong ? `(list of ${value.length})` : show(value);
  };
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${brief(value)}`)
    .join(', ');
}
