import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { FolderStore, tracking } from '../batch/store.js';
import type { Component, Outcome, Trail } from '../core/api.js';
import type { Input } from '../core/chain/input.js';
import { reshared } from '../core/chain/settle.js';
import { messageOf, UsageError } from '../core/errors.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { Wiring } from '../core/plugins/container.js';
import type { PluginModule } from '../core/plugins/modules.js';
import { digestSamples, sha256 } from '../core/trail/digest.js';
import { layoutDifference } from '../plugins/formats/asdf/layout.js';
import { readOutcome } from '../plugins/formats/asdf/outcome.js';
import { asdfWriter } from '../plugins/formats/asdf/writer.js';
import { BUILT_INS } from '../plugins/index.js';
import { Comparison } from './comparison.js';
import { readOriginals } from './originals.js';
import { ACROSS_VERSIONS, demandPlugin, demandSame, isForeign, recordedPipeline, replay, Unproven } from './replay.js';
import { openStored, type Stored } from './stored.js';

export interface Evidence {
  /** A folder with the original inputs. */
  readonly inputs?: string;
  /** Third-party code that the user has named. */
  readonly modules: readonly PluginModule[];
}

export interface Verdict {
  readonly outcome: 'reproduced' | Unproven['outcome'];
  readonly detail: string;
}

/** Runs a record's chain again, and compares. */
export async function verify(path: string, evidence: Evidence): Promise<Verdict> {
  try {
    const stored = await openStored(path);
    const { trail } = stored;
    if (!trail || !(stored.isVolume || stored.beside))
      throw new Unproven(
        'missing',
        trail
          ? 'this is only a trail; name the record beside it'
          : 'it has no groundline trail, inside it or beside it',
      );
    const pipeline = await recordedPipeline(trail, BUILT_INS, evidence.modules);
    return {
      outcome: 'reproduced',
      detail: await (stored.isVolume ? verifyVolume : verifyExport)({ ...stored, trail }, pipeline, evidence),
    };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    // A record too damaged to read is not the one that its chain made.
    return { outcome: error instanceof Unproven ? error.outcome : 'differs', detail: messageOf(error) };
  }
}

type Traced = Stored & { readonly trail: Trail };

async function verifyVolume({ path, trail }: Traced, pipeline: Pipeline, { inputs }: Evidence): Promise<string> {
  const stored = await readVolume(path);
  if (inputs !== undefined) {
    const { recording } = await readOriginals(trail, inputs, pipeline);
    demandSame(
      new Comparison().recordings('stored input', { ...recording, warnings: stored.input.warnings }, stored.input),
    );
  }
  const { outcome, exact } = await replay(trail, inputOf(stored), pipeline);
  const differences = new Comparison().outcomes(outcome, stored);
  const isExact = exact && differences.length === 0;
  demandSame(isForeign(trail) ? new Comparison(ACROSS_VERSIONS).outcomes(outcome, stored) : differences);
  // The tolerance is for arithmetic: the stored samples must still be, to the bit, those that the trail ends with.
  stored.branches.forEach(({ name, recording }, i) => {
    const last = outcome.trail.steps.findLastIndex(
      ({ digest }) => digest === digestSamples(outcome.branches[i].recording),
    );
    const isSealed = last < 0 || trail.steps[last].digest === digestSamples(recording);
    if (!isSealed)
      demandSame([differences[0] ?? `branch ${name}: its samples do not have the digest that the trail ends with`]);
  });

  // Headers, XML and provenance repeat the results for other software, so they must be what the writer makes of them.
  const use = trail.pipeline.write.find(({ use }) => use === asdfWriter.name);
  const isCurrent = use?.version === asdfWriter.version;
  if (isCurrent) {
    const difference = await rewritten(stored, pipeline, asdfWriter.name, `${stored.input.id}.h5`, async (again) =>
      readFileSync(again).equals(readFileSync(path)) ? undefined : layoutDifference(again, path),
    );
    demandSame(difference ? [difference] : []);
  }
  const precision = isExact
    ? 'bit for bit'
    : `to ${ACROSS_VERSIONS}, not bit for bit: it was made with Node ${trail.software.node}, and this is ${process.versions.node}`;
  return `${trail.steps.length} steps, ${precision}${isCurrent ? '' : '; its headers, from another version of the writer, were not compared'}`;
}

/** A format with no room for its input: that comes from the original files, or from the volume beside it. */
async function verifyExport(
  { path, trail, beside }: Traced,
  pipeline: Pipeline,
  { inputs }: Evidence,
): Promise<string> {
  const hash = sha256(readFileSync(path));
  if (hash !== beside?.sha256) throw new Unproven('differs', 'the file has changed since its trail was written');
  const use = trail.pipeline.write.find(({ use }) => use === beside.writer);
  demandPlugin(pipeline, 'writer', beside.writer, use?.version ?? 'unknown');

  const volume = join(dirname(path), `${basename(trail.recording)}.h5`);
  if (inputs === undefined && !existsSync(volume)) {
    throw new Unproven(
      'missing',
      `this format does not hold its input; give the folder of ${trail.inputs.map(({ name }) => name).join(', ')} with --inputs`,
    );
  }
  const input =
    inputs === undefined ? inputOf(await readOutcome(volume)) : await readOriginals(trail, inputs, pipeline);
  const { outcome, exact } = await replay(trail, input, pipeline);
  const again = await rewritten(
    { ...outcome, trail },
    pipeline,
    beside.writer,
    basename(path),
    (file) => existsSync(file) && sha256(readFileSync(file)),
  );
  if (again === hash) return `${trail.steps.length} steps, and the same file byte for byte`;
  if (exact) throw new Unproven('differs', `writer ${beside.writer}: the chain gives another file than this one`);
  throw new Unproven(
    'missing',
    `Node ${process.versions.node} rounds differently from ${trail.software.node}, which made it; verify it with that version, or verify its volume`,
  );
}

/** Writers tell that no step changed a trace by its being the input's own array, as it was when they first ran. */
export async function readVolume(path: string): Promise<Outcome> {
  const outcome = await readOutcome(path);
  const share = (component: Component) =>
    reshared(
      component,
      outcome.input.components.find(({ channel }) => channel === component.channel),
    );
  const branches = outcome.branches.map((branch) => ({
    ...branch,
    recording: { ...branch.recording, components: branch.recording.components.map(share) },
  }));
  return { ...outcome, branches };
}

/** Components that could not be read left no input, only their reasons. */
function inputOf({ input, branches, trail }: Outcome): Input {
  const wasRead = (channel: string) => input.components.some((component) => component.channel === channel);
  const leftInAStep = (channel: string) => trail.steps.some(({ components }) => components[channel]?.status);
  const dropped = (branches[0]?.dropped ?? []).filter(({ channel }) => !wasRead(channel) && !leftInAStep(channel));
  return { recording: input, dropped, files: trail.inputs, earlier: trail.earlier };
}

/** Runs one of the recorded writers into a scratch folder, and lends `look` the file of this name. */
async function rewritten<T>(
  outcome: Outcome,
  pipeline: Pipeline,
  writer: string,
  name: string,
  look: (path: string) => T | Promise<T>,
): Promise<T> {
  const store = new FolderStore(mkdtempSync(join(tmpdir(), 'groundline-verify-')));
  try {
    const wiring = new Wiring(pipeline, { store });
    for (const use of pipeline.definition.write.filter(({ use }) => use === writer)) {
      await tracking(store, new Set(), (lent) => wiring.writer(use).write?.(outcome, lent));
    }
    return await look(store.locate(`records/${name}`));
  } finally {
    rmSync(store.folder, { recursive: true, force: true });
  }
}
