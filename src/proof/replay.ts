import { runChain } from '../core/chain/chain.js';
import type { Input } from '../core/chain/input.js';
import { toJson } from '../core/json.js';
import { hashOf, stepsOf } from '../core/pipeline/definition.js';
import { Wiring } from '../core/plugins/container.js';
import { digestSamples } from '../core/trail/digest.js';
import type { Outcome } from '../core/trail/outcome.js';
import type { Trail } from '../core/trail/trail.js';
import { Comparison, digestDifferences } from './comparison.js';
import type { Installation } from './installation.js';
import { absentModules, demandPlugin, lackOfCode } from './recorded.js';
import { demandSame, Unproven } from './verdict.js';
import { unlikeTexts, withCodes } from './wording.js';

/** Another version of Node may round sines and logarithms differently; results then agree to this share. */
export const ACROSS_VERSIONS = 1e-7;

export const isForeign = ({ software }: Pick<Trail, 'software'>): boolean => software.node !== process.versions.node;

export interface Replay {
  readonly outcome: Outcome;
  /** False if last bits differ. */
  readonly exact: boolean;
  readonly notes: readonly string[];
}

/** Throws unless the trail's pipeline has the hash that the trail gives it. */
export function demandHash(trail: Trail): void {
  if (hashOf(trail.pipeline) === trail.pipeline_hash) return;
  const recorded = stepsOf(trail.pipeline.steps).map(({ step }) => step);
  const odd = trail.steps.find(
    ({ id, options }) => !recorded.some((step) => step.id === id && toJson(step.options) === toJson(options)),
  );
  throw new Unproven(
    'differs',
    `${odd ? `step ${odd.id}: ` : ''}the recorded pipeline does not have the hash recorded for it`,
  );
}

/** Runs the recorded chain on its input, and holds each step to the trail. */
export async function replay(trail: Trail, input: Input, wiring: Wiring): Promise<Replay> {
  const { pipeline } = wiring;
  for (const { step } of stepsOf(trail.pipeline.steps)) demandPlugin(pipeline, 'stage', step.use, step.version);
  if (digestSamples(input.recording) !== trail.input_digest)
    throw new Unproven('differs', 'input: the samples, or their times, are not those that the trail records');
  const outcome = await runChain(input, wiring, trail.overrides);
  const again = outcome.trail;
  const stepsWithin = (tolerance: number) => new Comparison(tolerance, 'codes').steps(trail.steps, again.steps);
  const strictly = stepsWithin(0);
  const differences = strictly.length > 0 && isForeign(trail) ? stepsWithin(ACROSS_VERSIONS) : strictly;
  // Format 1 does not say whose a stage is, and a built-in may have taken its name since.
  if (differences.length > 0 && absentModules(pipeline).some(({ plugins }) => !plugins)) throw lackOfCode(pipeline);
  const answers = trail.digests ? changedAnswers(trail, again) : [];
  demandSame(differences, answers.map((text) => `${text}: `).join(''));
  return { outcome, exact: strictly.length === 0, notes: [...pipeline.notices, ...answers] };
}

function changedAnswers(trail: Trail, again: Trail): string[] {
  const pairs = [[trail, again], ...trail.steps.map((step, i) => [step, again.steps[i]])];
  const services = pairs.flatMap(([was, is]) =>
    Object.keys(was.answers ?? {}).filter((name) => is?.answers?.[name] && is.answers[name] !== was.answers?.[name]),
  );
  return [...new Set(services)].map((name) => `the service ${name} answers otherwise than it did`);
}

/** Holds a volume's results to a replay of its trail. */
export function compareWithReplay(volume: Outcome, replayed: Replay, { codeOfUncoded }: Installation): Replay {
  const { outcome } = replayed;
  const { trail } = volume;
  const stored = trail.digests ? volume : withCodes(volume, outcome, codeOfUncoded);
  const strictly = new Comparison(0, 'codes').outcomes(outcome, stored);
  const lead = replayed.notes
    .filter((note) => note.startsWith('the service'))
    .map((note) => `${note}: `)
    .join('');
  demandSame(isForeign(trail) ? new Comparison(ACROSS_VERSIONS, 'codes').outcomes(outcome, stored) : strictly, lead);
  // The tolerance is for arithmetic: the stored samples must still be, to the bit, those that the trail ends with.
  stored.branches.forEach(({ name, recording }, i) => {
    const end = digestSamples(outcome.branches[i].recording);
    const last = outcome.trail.steps.findLastIndex(({ digest }) => digest === end);
    if (last >= 0 && trail.steps[last].digest !== digestSamples(recording))
      demandSame([strictly[0] ?? `branch ${name}: its samples do not have the digest that the trail ends with`]);
  });
  const exact = replayed.exact && strictly.length === 0;
  const { reworded, renumbered } = unlikeTexts(volume, outcome);
  // Format 2 has digests of its texts.
  if (!trail.digests && !isForeign(trail))
    demandSame(renumbered.map((text) => `the chain gives other numbers than in "${text}"`));
  const notes =
    reworded.length > 0 ? ['some warnings or reasons are worded otherwise now; their codes and statuses agree'] : [];
  return { outcome: volume, exact, notes: [...replayed.notes, ...notes] };
}

/** Without a volume, a replay is held to the trail's digests. */
export function compareWithDigests(trail: Trail, replayed: Replay): Replay {
  const { digests } = replayed.outcome.trail;
  const differences = trail.digests && digests ? digestDifferences(trail.digests, digests) : [];
  if (!isForeign(trail)) demandSame(differences);
  return { ...replayed, outcome: { ...replayed.outcome, trail }, exact: replayed.exact && differences.length === 0 };
}
