import { toJson } from '../core/json.js';
import {
  hashOfCode,
  isChosen,
  pathsOf,
  type PipelineDefinition,
  type Step,
  type Use,
} from '../core/pipeline/definition.js';
import { sha256 } from '../core/trail/digest.js';

/** A value as a message shows it. A file's text is left out. */
export function show(value: unknown): string {
  if (value === undefined) return 'not set';
  const file = value as { name?: unknown; text?: unknown } | null;
  if (typeof file?.name === 'string' && typeof file.text === 'string')
    return `${file.name} (sha256 ${sha256(file.text).slice(0, 12)})`;
  if (typeof value === 'string') return value;
  const text = toJson(value);
  return text.length > 120 ? `${text.slice(0, 117)}...` : text;
}

/** One line for each key whose values differ. */
export function changes(where: string, a: object | undefined = {}, b: object | undefined = {}): string[] {
  const [left, right] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  return [...new Set([...left.keys(), ...right.keys()])]
    .filter((key) => toJson(left.get(key)) !== toJson(right.get(key)))
    .map((key) => `${where}: ${key}: ${show(left.get(key))} -> ${show(right.get(key))}`);
}

/** Pairs two lists by name: what only one has, and `differ` for the rest. */
export function paired<T>(
  noun: string,
  a: ReadonlyMap<string, T>,
  b: ReadonlyMap<string, T>,
  differ: (where: string, a: T, b: T) => string[],
): string[] {
  return [...new Set([...a.keys(), ...b.keys()])].flatMap((name) => {
    const [left, right, where] = [a.get(name), b.get(name), `${noun} ${name}`.trim()];
    if (left !== undefined && right !== undefined) return differ(where, left, right);
    return [`${where}: ${left === undefined ? 'added' : 'removed'}`];
  });
}

/** What changes from one resolved pipeline to another, as `what: before -> after`. */
export function pipelineDifferences(a: PipelineDefinition, b: PipelineDefinition): string[] {
  const code = ({ modules }: PipelineDefinition) =>
    new Map(modules.map((module) => [module.name, { code: hashOfCode(module).slice(0, 16) }]));
  const uses = (list: readonly Use[]) => new Map(list.map((use) => [use.use, use]));
  // Every reader with options is listed, so one that was left alone says nothing.
  const chosen = [...a.readers, ...b.readers].filter(isChosen).map(({ use }) => use);
  const readers = (definition: PipelineDefinition) =>
    uses(definition.readers.filter(({ use }) => chosen.includes(use)));
  const paths = ({ steps }: PipelineDefinition) =>
    new Map(pathsOf(steps).map((path) => [path.name || 'main', numbered(path.steps)]));
  const lines = [
    ...paired('plugin', code(a), code(b), changes),
    ...changes('engine', { version: a.engine ?? 1 }, { version: b.engine ?? 1 }),
    ...changes('read', a.read, b.read),
    ...paired('reader', readers(a), readers(b), useDifferences),
    ...paired('service', uses(a.services), uses(b.services), useDifferences),
    ...paired('branch', paths(a), paths(b), stepDifferences),
    ...paired('event stage', uses(a.events ?? []), uses(b.events ?? []), useDifferences),
    ...paired('writer', uses(a.write), uses(b.write), useDifferences),
  ];
  return [...new Set(lines.map((line) => line.replace(/^branch main, /, '')))];
}

/** Steps by id; a repeated id gets a number. */
export function numbered<S extends { id: string }>(steps: readonly S[]): Map<string, S> {
  const byName = new Map<string, S>();
  for (const step of steps) {
    let name = step.id;
    for (let n = 2; byName.has(name); n++) name = `${step.id} (${n})`;
    byName.set(name, step);
  }
  return byName;
}

function stepDifferences(branch: string, a: Map<string, Step>, b: Map<string, Step>): string[] {
  const order = (own: Map<string, Step>, other: Map<string, Step>) => ({
    order: [...own.keys()].filter((id) => other.has(id)).join(', '),
  });
  const conditions = ({ when, unless }: Step) => ({ when, unless });
  return [
    ...paired(`${branch}, step`, a, b, (where, left, right) => [
      ...useDifferences(where, left, right),
      ...changes(where, conditions(left), conditions(right)),
    ]),
    ...changes(`${branch}, steps`, order(a, b), order(b, a)),
  ];
}

function useDifferences(where: string, a: Use, b: Use): string[] {
  if (a.use !== b.use) return [`${where}: plugin: ${a.use} -> ${b.use}`];
  return [...changes(where, { version: a.version }, { version: b.version }), ...changes(where, a.options, b.options)];
}
