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
  readonly dt_s?: number;
};

/** A pipeline with nothing left to decide: plain JSON, free of local paths. */
export interface PipelineDefinition {
  readonly name: string;
  readonly version?: string;
  readonly description?: string;
  /** Third-party code. */
  readonly modules: readonly { readonly name: string; readonly sha256: string }[];
  readonly read: ReadOptions;
  /** The readers that have options. */
  readonly readers: readonly Use[];
  readonly services: readonly Use[];
  readonly steps: Chain;
  readonly write: readonly Use[];
}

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
export function hashOf({ modules, read, readers, services, steps }: PipelineDefinition): string {
  const plugin = ({ use, version, options }: Use) => ({ use, version, options });
  const chain = (nodes: Chain): unknown[] =>
    nodes.map((node) =>
      isFork(node)
        ? Object.fromEntries(node.branches.map((branch) => [branch.name, chain(branch.steps)]))
        : { ...plugin(node), id: node.id, when: node.when, unless: node.unless },
    );
  const byName = (uses: readonly Use[]) => Object.fromEntries(uses.map((use) => [use.use, plugin(use)]));
  // A built-in reader left at its defaults does not count, so that adding a format changes no hash.
  const chosen = readers.filter(({ origins }) => Object.values(origins).some((origin) => origin !== 'default'));
  const code = modules.map((module) => module.sha256).sort(compareText);
  return sha256(toJson({ code, read, readers: byName(chosen), services: byName(services), steps: chain(steps) }));
}
