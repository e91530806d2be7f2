import { runChain } from '../../dist/core/chain/chain.js';
import { loadPipeline } from '../../dist/core/pipeline/load.js';
import { Wiring } from '../../dist/core/plugins/container.js';
import { BUILT_INS } from '../../dist/plugins/index.js';
import { bestMs, data, readInputs } from '../support.mjs';

export default async function () {
  const pipeline = await loadPipeline('fling', BUILT_INS);
  const steps = pipeline.definition.steps.filter(({ id }) => id === 'fling');
  const wiring = new Wiring({ ...pipeline, definition: { ...pipeline.definition, steps } });
  const [input] = await readInputs([data('laquila-2009/AQK')]);
  const whole = input.recording.components[0].acc.length;

  /** The stage on AQK's first samples, with the window given so that it cannot shorten the work. */
  const time = async (count, labels) => {
    const components = input.recording.components.map((one) => ({ ...one, acc: one.acc.slice(0, count), labels }));
    const run = () => runChain({ ...input, recording: { ...input.recording, components } }, wiring);
    const vertical = (await run()).branches[0].recording.components[2];
    // Its neighbour AQU sank by 15 cm.
    if (!(Math.abs(vertical.measures.pd_cm.value + 15) < 3)) throw new Error("AQK's offset is wrong");
    return bestMs(run, 20);
  };
  return [
    {
      title: 'The fling stage on AQK (856 s, 200 Hz), against its budget',
      ours: await time(whole, {}),
      baseline: 100,
      atMost: 1,
    },
    {
      title: 'The fling stage on all of AQK, against an eighth of it',
      ours: await time(whole, { window: 'given' }),
      baseline: await time(whole / 8, { window: 'given' }),
      atMost: 8,
    },
  ];
}
