import { runChain } from '../../core/chain/chain.js';
import type { Recording } from '../../core/model/recording.js';
import type { StagePlugin } from '../../core/plugins/plugin.js';
import { completed } from '../../core/plugins/registry.js';
import { declaredBy } from '../../core/plugins/stage.js';
import type { Outcome } from '../../core/trail/outcome.js';
import { Comparison } from '../../proof/comparison.js';
import { syntheticRecording } from './synthetic.js';
import { Trial, type PluginTest } from './trial.js';

export interface StageTest extends PluginTest {
  /** Default: a synthetic near-fault recording of three components. */
  readonly recording?: Recording;
}

/**
 * Runs a stage as the engine would, and throws unless its definition and options are valid, it leaves its input
 * alone, it gives the same finite results twice, it declares the measures it sets if it declares any, and some
 * component comes through. Returns input and output.
 */
export async function testStage(
  stage: StagePlugin,
  test: StageTest = {},
): Promise<{ input: Recording; output: Recording }> {
  const { recording = syntheticRecording() } = test;
  const trial = new Trial(stage, 'stage', test);
  const [first, second] = await trial.during({ steps: [{ id: stage.name, ...trial.use }] }, async (wiring) => {
    const run = async (): Promise<Outcome> => {
      const lent = structuredClone(recording);
      const outcome = await runChain({ recording: lent, dropped: [], files: [], earlier: [] }, wiring);
      trial.fail(new Comparison().recordings('input', recording, lent)[0], 'changed its input');
      return structuredClone(outcome);
    };
    return [await run(), await run()];
  });
  const [{ recording: output, dropped }] = first.branches;
  trial.fail(dropped.find(({ status }) => status === 'failed')?.reason, 'failed');
  if (output.components.length === 0) trial.fail(dropped[0]?.reason ?? 'it returned none', 'let no component through');
  const comparison = new Comparison();
  const [difference] = [
    ...comparison.outcomes(first, second),
    ...comparison.steps(first.trail.steps, second.trail.steps),
  ];
  trial.fail(difference, 'gave two results for one input');
  const spectra = [output, ...output.components].flatMap((owner) => Object.entries(owner.spectra));
  trial.fail(
    spectra.find(([, { values }]) => !values.every(Number.isFinite))?.[0],
    'made a spectrum that is not finite',
  );
  const namesIn = (one: Recording) => [one, ...one.components].flatMap(({ measures }) => Object.keys(measures));
  const { sets } = declaredBy(stage, completed(stage, trial.use.options));
  const undeclared = namesIn(output).find((name) => !sets(name) && !namesIn(recording).includes(name));
  if (stage.measures) trial.fail(undeclared, 'set a measure that it does not declare');
  return { input: recording, output };
}
