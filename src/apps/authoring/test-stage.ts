import { runChain } from '../../core/chain/chain.js';
import type { Json } from '../../core/json.js';
import type { Recording } from '../../core/model/recording.js';
import { hashOf, type PipelineDefinition } from '../../core/pipeline/definition.js';
import type { Setting } from '../../core/pipeline/draft.js';
import { resolvePluginOptions } from '../../core/pipeline/options.js';
import { Wiring } from '../../core/plugins/container.js';
import { checkPlugin } from '../../core/plugins/modules.js';
import type { StagePlugin } from '../../core/plugins/plugin.js';
import { Registry } from '../../core/plugins/registry.js';
import type { Services } from '../../core/plugins/services.js';
import { failOn } from '../../core/text/schema.js';
import type { Outcome } from '../../core/trail/outcome.js';
import { createRecording } from '../../ingest/create.js';
import { Comparison } from '../../proof/comparison.js';
import { SYNTHETIC_DT_S, SYNTHETIC_STATION, syntheticAcceleration } from './synthetic.js';

export interface StageTest {
  readonly options?: Readonly<Record<string, Json>>;
  /** Default: a synthetic near-fault recording of three components. */
  readonly recording?: Recording;
  /** Stand-ins for the services that the stage needs. */
  readonly services?: Partial<Services>;
}

/**
 * Runs a stage as the engine would, and throws unless its definition and options are valid, it leaves its input
 * alone, it gives the same finite results twice, and some component comes through. Returns input and output.
 */
export async function testStage(
  stage: StagePlugin,
  test: StageTest = {},
): Promise<{ input: Recording; output: Recording }> {
  const { options = {}, recording = syntheticRecording(), services } = test;
  if (checkPlugin(stage).kind !== 'stage') throw new Error(`"${stage.name}" is not a stage`);
  const fail = (fault: string | undefined, lead: string) => {
    if (fault) throw new Error(`stage "${stage.name}" ${lead}: ${fault}`);
  };
  const wiring = wiringOf(stage, options, services);
  const run = async (): Promise<Outcome> => {
    const lent = structuredClone(recording);
    const outcome = await runChain({ recording: lent, dropped: [], files: [], earlier: [] }, wiring);
    fail(new Comparison().recordings('input', recording, lent)[0], 'changed its input');
    return structuredClone(outcome);
  };
  const [first, second] = [await run(), await run()];
  const [{ recording: output, dropped }] = first.branches;
  fail(dropped.find(({ status }) => status === 'failed')?.reason, 'failed');
  fail(
    output.components.length === 0 ? (dropped[0]?.reason ?? 'it returned none') : undefined,
    'let no component through',
  );
  fail(
    [...new Comparison().outcomes(first, second), ...new Comparison().steps(first.trail.steps, second.trail.steps)][0],
    'gave two results for one input',
  );
  const spectra = [output, ...output.components].flatMap((owner) => Object.entries(owner.spectra));
  fail(spectra.find(([, { values }]) => !values.every(Number.isFinite))?.[0], 'made a spectrum that is not finite');
  return { input: recording, output };
}

function wiringOf(stage: StagePlugin, given: Readonly<Record<string, Json>>, services?: Partial<Services>): Wiring {
  const where = `stage "${stage.name}"`;
  const settings = new Map(
    Object.entries(given).map(([name, value]): [string, Setting] => [
      name,
      { value, origin: 'pipeline', folder: '.', locate: () => where },
    ]),
  );
  const { options, origins, problems } = resolvePluginOptions({ use: stage.name, where, settings }, stage);
  failOn(problems);
  const steps = [{ id: stage.name, use: stage.name, version: stage.version, options, origins }];
  const definition: PipelineDefinition = {
    name: 'test',
    modules: [],
    read: { select: 'any' },
    readers: [],
    services: [],
    steps,
    write: [],
  };
  return new Wiring({ definition, hash: hashOf(definition), registry: new Registry([stage]), modules: [] }, services);
}

function syntheticRecording(): Recording {
  return createRecording({
    station: { network: 'XX', code: 'DEMO', latitude_deg: 0.03, longitude_deg: 0.04 },
    event: {
      id: 'SYNTHETIC',
      time_ns: 13_000_000_000n,
      latitude_deg: 0,
      longitude_deg: 0,
      depth_km: 8,
      magnitude: 6.5,
    },
    components: Object.entries(SYNTHETIC_STATION).map(([channel, motion]) => ({
      channel,
      dt_s: SYNTHETIC_DT_S,
      start_ns: 0n,
      acc: syntheticAcceleration(motion),
    })),
  });
}
