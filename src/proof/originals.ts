import type { Trail } from '../core/api.js';
import type { Input } from '../core/chain/input.js';
import type { Pipeline } from '../core/pipeline/pipeline.js';
import { Wiring } from '../core/plugins/container.js';
import { assemble } from '../ingest/assemble.js';
import { hashOfFile, Library, nameOf, type Address } from '../ingest/library.js';
import { plan } from '../ingest/plan.js';
import { scan } from '../ingest/scan.js';
import { demandPlugin, Unproven } from './replay.js';

/** Finds a trail's input files in a folder, by name and hash, and reads the recording from them again. */
export async function readOriginals(trail: Trail, folder: string, pipeline: Pipeline): Promise<Input> {
  for (const { reader, reader_version } of trail.inputs) demandPlugin(pipeline, 'reader', reader, reader_version);
  for (const { use, version } of trail.pipeline.services) demandPlugin(pipeline, 'service', use, version);
  const wiring = new Wiring(pipeline);
  const library = new Library(wiring);
  const { entries, epochs, events, unreadable } = await scan([folder], library);
  const addresses = [...entries, ...epochs, ...events, ...unreadable].map(({ address }) => address);
  const hashOf = (address: Address) =>
    library.open(address).then(
      ({ file }) => hashOfFile(file),
      () => undefined,
    );

  const paths = new Set<string>();
  for (const { name, sha256: wanted } of trail.inputs) {
    const namesakes = addresses.filter((address) => nameOf(address) === name);
    let found: Address | undefined;
    for (const address of namesakes) if (!found && (await hashOf(address)) === wanted) found = address;
    if (found) paths.add(found.path);
    else if (namesakes.length > 0)
      throw new Unproven('differs', `input ${name}: its SHA-256 is not the one that the trail records`);
    else throw new Unproven('missing', `the input ${name} is not in ${folder}`);
  }
  const job = (await plan([...paths], wiring, library)).jobs.find(({ id }) => id === trail.recording);
  if (!job) throw new Unproven('differs', `the inputs do not hold the recording ${trail.recording}`);
  return assemble(job, wiring, library);
}
