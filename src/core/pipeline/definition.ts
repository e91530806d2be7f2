import { compareText, toJson } from '../json.js';
import type { Options } from '../plugins/option-types.js';
import { sha256 } from '../trail/digest.js';

/** Who chose an option's value. */
export type Origin = 'default' | 'pipeline' | 'flag' | 'override';

/** Labels, and the values that each may have. */
export type Condition = Readonly<Record<string, readonly string[]>>;

/** A plugin with all its options decided. */
export interface Use {
  readonly use: string;
  readonly version: string;
  readonly options: Options;
  readonly origins: Readonly<Record<string, Origin>>;
}

export interface Step extends Use {
  readonly id: string;
  readonly when?: Condition;
  readonly unless?: Condition;
}

export interface Fork<S> {
  readonly branches: readonly { readonly name: string; readonly steps: Chain<S> }[];
}

export type Chain<S = Step> = readonly (S | Fork<S>)[];

export type ReadOptions = {
  readonly select: 'unprocessed' | 'processed' | 'any';
  readonly processing?: string;
  readonly units?: string;
  readonly encoding?: string;
  readonly dt_s?: number;
};

/** A third party's module, as files record it. */
export interface ModuleRecord {
  /** The file's name without folders, or the package's name. */
  readonly name: string;
  /** Of its file, and of those that it names by relative paths. */
  readonly sha256: string;
  readonly package?: { readonly name: string; readonly version?: string };
  /** The packages that it imports, and those that they depend on. Format 1 lacks this. */
  readonly imports?: readonly { readonly name: string; readonly version?: string; readonly sha256: string }[];
  /** What it offers, each as `KIND NAME`. Format 1 lacks this. */
  readonly plugins?: readonly string[];
}

/** A pipeline with nothing left to decide: plain JSON, free of local paths. */
export interface PipelineDefinition {
  readonly name: string;
  readonly version?: string;
  readonly description?: string;
  /** The version of the engine's own behaviour. Left out, it is 1. */
  readonly engine?: number;
  /** The version of each built-in pipeline that it is or extends. Format 1 lacks this: all were at their first. */
  readonly bases?: Readonly<Record<string, string>>;
  /** Third-party code. */
  readonly modules: readonly ModuleRecord[];
  readonly read: ReadOptions;
  /** The readers that have options. */
  readonly readers: readonly Use[];
  readonly services: readonly Use[];
  readonly steps: Chain;
  /** The event stages. Like writers, they change no record, and are not in the hash. */
  readonly events?: readonly Use[];
  readonly write: readonly Use[];
}

/** What a lock or an output folder has stored of its pipeline. A load with it takes the same versions. */
export type Kept = Partial<PipelineDefinition>;

export function isFork<S extends object>(node: S | Fork<S>): node is Fork<S> {
  return 'branches' in node;
}

/** The name of a branch that forks off another. */
export function branchName(parent: string, name: string): string {
  return parent ? `${parent}-${name}` : name;
}

/** Every step once, with the branch that it is written in. */
export function stepsOf<S extends object>(chain: Chain<S>, branch = ''): { step: S; branch: string }[] {
  return chain.flatMap((node) =>
    isFork(node)
      ? node.branches.flatMap(({ name, steps }) => stepsOf(steps, branchName(branch, name)))
      : [{ step: node, branch }],
  );
}

/** The steps along each way through a chain. */
export function pathsOf<S extends object>(chain: Chain<S>, branch = ''): { name: string; steps: S[] }[] {
  const at = chain.findIndex(isFork);
  if (at < 0) return [{ name: branch, steps: [...chain] as S[] }];
  return (chain[at] as Fork<S>).branches.flatMap(({ name, steps }) =>
    pathsOf([...chain.slice(0, at), ...steps, ...chain.slice(at + 1)], branchName(branch, name)),
  );
}

/** Whether `ID` or `BRANCH/ID` names this step. */
export function namesStep(target: string, id: string, branch: string): boolean {
  return target === id || target === `${branch}/${id}`;
}

/** Covers what can change a result. Names, descriptions, writers, and who chose a value cannot. */
export function hashOf({ engine, modules, read, readers, services, steps }: PipelineDefinition): string {
  const plugin = ({ use, version, options }: Use) => ({ use, version, options });
  const chain = (nodes: Chain): unknown[] =>
    nodes.map((node) =>
      isFork(node)
        ? Object.fromEntries(node.branches.map((branch) => [branch.name, chain(branch.steps)]))
        : { ...plugin(node), id: node.id, when: node.when, unless: node.unless },
    );
  const byName = (uses: readonly Use[]) => Object.fromEntries(uses.map((use) => [use.use, plugin(use)]));
  // A built-in reader left at its defaults does not count, so that adding a format changes no hash.
  const chosen = readers.filter(isChosen);
  const code = modules.map(hashOfCode).sort(compareText);
  return sha256(
    toJson({ engine, code, read, readers: byName(chosen), services: byName(services), steps: chain(steps) }),
  );
}

export function isChosen({ origins }: Use): boolean {
  return Object.values(origins).some((origin) => origin !== 'default');
}

export function hashOfCode({ sha256: own, imports = [] }: ModuleRecord): string {
  return imports.length === 0 ? own : sha256([own, ...imports.map((one) => one.sha256)].join());
}

/** Whether a module on this machine is the recorded one, as far as the record goes. */
export function isSameCode(recorded: ModuleRecord, module: ModuleRecord): boolean {
  return recorded.imports ? hashOfCode(recorded) === hashOfCode(module) : recorded.sha256 === module.sha256;
}
