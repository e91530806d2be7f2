import type { Outcome, TrailStep } from '../../../core/api.js';
import { isInstant, startOf, tidy } from '../charts/clock.js';
import { figureOf } from '../charts/svg.js';
import type { TrailView } from './data.js';

const LONGEST_LIST = 8;

/** A trail in words. The volume keeps it whole. */
export function trailView(outcome: Outcome): TrailView {
  const { pipeline, pipeline_hash, software, inputs, steps } = outcome.trail;
  return {
    facts: [
      ['Pipeline', `${[pipeline.name, pipeline.version ?? []].flat().join(' ')}, hash ${pipeline_hash.slice(0, 12)}`],
      ['Software', `groundline ${software.groundline}`],
      ...inputs.map(
        ({ name, reader, sha256 }) => ['Input', `${name} (${reader}, SHA-256 ${sha256.slice(0, 12)})`] as const,
      ),
    ],
    steps: steps.flatMap((step) => stepViews(step, outcome)),
  };
}

/** A component that no step could have taken is listed before the one that it reached, which is not to blame. */
function stepViews(step: TrailStep, outcome: Outcome): TrailView['steps'] {
  const { id, branch, options, origins, skipped, decided, components, digest } = step;
  const name = branch ? `${branch}/${id}` : id;
  const notesOf = (unfit: boolean) =>
    Object.entries(components)
      .filter(
        ([, { reason }]) =>
          unfit === (reason !== undefined && !reason.startsWith(`${id}:`) && !reason.startsWith(`${id} (`)),
      )
      .map(([channel, note]) => {
        const onClock = <T extends object>(fields?: T) => fields && clocked(fields, step, channel, outcome);
        return `${channel}: ${noteOf({ ...note, options: onClock(note.options), decided: onClock(note.decided) })}`;
      });
  const own = {
    name,
    options: Object.keys(options)
      .sort()
      .map((option) => [option, textOf(options[option]), origins[option] ?? 'default'] as const),
    notes: [skipped && `skipped: ${skipped}`, decided && fieldsOf(decided), ...notesOf(false)].flatMap(
      (note) => note || [],
    ),
    digest: digest.slice(0, 8),
  };
  const unfit = notesOf(true);
  return unfit.length > 0 ? [{ name: 'unfit input', options: [], notes: unfit, digest: '' }, own] : [own];
}

/** Moves a step's instants onto the page's clock. One whose zero the results do not show says what it counts from. */
function clocked<T extends object>(fields: T, { branch }: TrailStep, channel: string, { input, branches }: Outcome): T {
  const result = branches
    .find(({ name }) => `${name}-`.startsWith(branch && `${branch}-`))
    ?.recording.components.find((component) => component.channel === channel);
  const moved = ([name, value]: [string, unknown]) => {
    if (!isInstant(name) || typeof value !== 'number') return [name, value];
    const isResult = result && Math.abs(result.measures[name]?.value - value) <= result.dt_s;
    return [name, isResult ? tidy(startOf(input, result) + value) : `${textOf(value)} after this step's first sample`];
  };
  return Object.fromEntries(Object.entries(fields).map(moved)) as T;
}

function noteOf({ options, decided, skipped, status, reason }: TrailStep['components'][string]): string {
  return [
    options && `given ${fieldsOf(options)}`,
    decided && fieldsOf(decided),
    skipped && `skipped: ${skipped}`,
    status && `${status}: ${reason}`,
  ]
    .filter(Boolean)
    .join('; ');
}

function fieldsOf(fields: object): string {
  return Object.entries(fields)
    .map(([name, value]) => `${name} ${textOf(value)}`)
    .join(', ');
}

function textOf(value: unknown): string {
  if (typeof value === 'number') return figureOf(value, 6);
  if (value === null || typeof value !== 'object') return String(value);
  if (Array.isArray(value)) {
    const isShort = value.length <= LONGEST_LIST && value.every((item) => typeof item !== 'object');
    return isShort ? `[${value.map(textOf).join(', ')}]` : `(${value.length} listed)`;
  }
  return 'name' in value && 'text' in value ? String(value.name) : `(${fieldsOf(value)})`;
}
