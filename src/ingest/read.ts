import type { Input } from '../core/chain/input.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { Wiring } from '../core/plugins/container.js';
import { assemble } from './assemble.js';
import { labelOf, Library } from './library.js';
import { plan, type PlanOptions } from './plan.js';

/**
 * Reads a few recordings into memory, as the pipeline's `read` options say. Throws if a file cannot be read or there
 * is no recording; components that cannot be read are in each input's `dropped`.
 */
export async function readRecordings(
  inputs: readonly string[],
  pipeline: Pipeline,
  options: PlanOptions = {},
): Promise<Input[]> {
  return Wiring.during(pipeline, {}, async (wiring) => {
    const library = new Library(wiring);
    const { jobs, skipped, unreadable } = await plan(inputs, wiring, library, options);
    const [fault] = jobs.length > 0 ? unreadable : [...unreadable, ...skipped];
    if (fault) throw new Error(`${labelOf(fault.address)}: ${fault.reason}`);
    if (jobs.length === 0) throw new Error(`${inputs.join(', ')}: no recording here`);
    const loaded: Input[] = [];
    for (const job of jobs) loaded.push(await assemble(job, wiring, library));
    return loaded;
  });
}
