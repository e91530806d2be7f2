import { show } from '../archive/differences.js';
import type { Override, Trail, TrailStep } from '../core/api.js';
import { namesStep } from '../core/pipeline/definition.js';
import { BUILT_INS } from '../plugins/index.js';

const indent = (lines: readonly string[], depth = 2) => lines.map((line) => (line ? ' '.repeat(depth) + line : line));

/** A trail as a seismologist would tell it. */
export function storyOf(trail: Trail): string[] {
  const { pipeline, software } = trail;
  const read = Object.entries(pipeline.read).map(([name, value]) => `${name} = ${value}`);
  const section = (title: string, lines: string[]) => (lines.length > 0 ? ['', title, ...indent(lines)] : []);
  return [
    `Record    ${trail.recording}`,
    `Pipeline  ${[pipeline.name, pipeline.version ?? []].flat().join(' ')}, hash ${trail.pipeline_hash}`,
    ...Object.entries(pipeline.bases ?? {}).flatMap(([name, version]) =>
      name === pipeline.name ? [] : `Extends   ${name}@${version}`,
    ),
    `Software  groundline ${software.groundline}, on Node ${software.node}`,
    ...section(
      `Inputs (${read.join(', ')})`,
      trail.inputs.flatMap(({ name, sha256, reader, reader_version }) => [
        `${name}, read by ${reader} version ${reader_version}`,
        `  sha256 ${sha256}`,
      ]),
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
    ...section("An analyst's choices", trail.overrides.map(describeOverride)),
    ...section(
      'Steps',
      trail.steps.flatMap((step, i) => describeStep(step, i + 1, trail)),
    ),
    ...trail.earlier.flatMap((earlier) => section('Its input was itself made by', storyOf(earlier))),
  ];
}

function describeOverride({ channel, set = {}, labels = {}, decision, reason }: Override): string {
  const options = Object.entries(set).flatMap(([step, values]) =>
    Object.entries(values).map(([name, value]) => `${step}.${name} = ${show(value)}`),
  );
  const choices = [
    decision ?? [],
    options,
    Object.entries(labels).map(([name, value]) => `${name} is ${value}`),
  ].flat();
  return `${channel ?? 'all components'}: ${choices.join(', ')}${reason ? ` (reason: ${reason})` : ''}`;
}

function describeStep(step: TrailStep, number: number, { overrides, pipeline }: Trail): string[] {
  const { id, branch, plugin, version, options, origins } = step;
  const title = `${number}. ${branch && `[${branch}] `}${id} (${id === plugin ? '' : `${plugin}, `}version ${version})`;
  if (step.skipped) return [`${title}: skipped, because ${step.skipped}`];

  const analyst = (channel: string | undefined, option: string) => {
    const sets = ({ set = {} }: Override) =>
      Object.entries(set).some(([target, values]) => namesStep(target, id, branch) && option in values);
    const reason = overrides.findLast((override) => override.channel === channel && sets(override))?.reason;
    return reason ? `override: ${reason}` : 'override';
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
