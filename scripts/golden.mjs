// Holds every version of every stage, built-in pipeline and the engine to its digest in test/golden/digests.json.
// It adds the digests of new versions, and never changes one. With --check, it adds none.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { judgeEvents, memberOf, summaryKey } from '../dist/batch/events.js';
import { runChain } from '../dist/core/chain/chain.js';
import { warningCodes } from '../dist/core/model/components.js';
import { builtInPipelines, newestVersionOf } from '../dist/core/pipeline/find.js';
import { loadPipeline } from '../dist/core/pipeline/load.js';
import { Wiring } from '../dist/core/plugins/container.js';
import { completed, optionSchema } from '../dist/core/plugins/registry.js';
import { declaredBy } from '../dist/core/plugins/stage.js';
import { digestValue } from '../dist/core/trail/digest.js';
import { ENGINE_VERSION } from '../dist/core/version.js';
import { readRecordings } from '../dist/ingest/read.js';
import { BUILT_INS } from '../dist/plugins/index.js';
import { ENGINE_CASE } from '../test/golden/engine.mjs';

const [PATH, FIXTURES] = ['test/golden/digests.json', 'test/fixtures/40073b6'];
const files = readdirSync(`${FIXTURES}/messy`).filter((name) => /^(CNT|LATE)/.test(name));
const inputs = await readRecordings(
  [`${FIXTURES}/inputs`, ...files.map((name) => `${FIXTURES}/messy/${name}`)],
  await loadPipeline({ engine: 1, steps: [] }, BUILT_INS),
  { event: `${FIXTURES}/event.yaml` },
);
const CASES = {};
for (const file of readdirSync('test/golden/cases'))
  Object.assign(CASES, (await import(`../test/golden/cases/${file}`)).CASES);
const faults = [];

async function run(file, overrides, given = inputs) {
  const pipeline = await loadPipeline({ engine: 1, ...file }, BUILT_INS);
  const [wiring, outcomes] = [new Wiring(pipeline), []];
  for (const input of given) outcomes.push(await runChain(input, wiring, overrides));
  const results = outcomes.map(({ trail, branches }) => [
    Object.values(trail.digests.branches),
    trail.steps.map(({ decided, components }) => [decided, Object.values(components).map((one) => one.decided)]),
    branches.map(({ recording }) => recording.components.map(({ curves, method, manual }) => [curves, method, manual])),
  ]);
  const ends = outcomes.map(({ trail }) => trail.digests.branches);
  return { pipeline, outcomes, digest: digestValue([pipeline.hash, results]), ends: digestValue(ends) };
}

async function stageDigest(name, version) {
  const { with: options, after = [], isRaw, engine = 1 } = CASES[`${name}@${version}`] ?? CASES[name] ?? {};
  const before = [...(isRaw ? [] : ['remove-response@1']), ...after].map((use) => ({ use }));
  const without = await run({ engine, steps: before });
  const own = await run({ engine, steps: [...before, { use: `${name}@${version}`, with: options }] });
  if (own.ends === without.ends)
    faults.push(`${name}@${version} does nothing in its case; give it one in test/golden/cases/`);

  const measuresIn = ({ outcomes }) =>
    outcomes
      .flatMap(({ branches: [{ recording }] }) => [recording, ...recording.components])
      .flatMap(({ measures, labels, spectra }) => Object.keys({ ...measures, ...labels, ...spectra }));
  const stage = own.pipeline.registry.get('stage', name, version);
  const { sets } = declaredBy(stage, completed(stage, own.pipeline.definition.steps.at(-1).options));
  const undeclared = new Set(measuresIn(own).filter((one) => !sets(one) && !measuresIn(without).includes(one)));
  if (undeclared.size > 0) faults.push(`${name}@${version} does not declare ${[...undeclared].join(', ')}`);
  return own.digest;
}

async function eventStageDigest(name, version) {
  const { with: options, after = [], steps = [] } = CASES[`${name}@${version}`] ?? CASES[name] ?? {};
  const file = { engine: 2, steps: [...['remove-response@1', ...after].map((use) => ({ use })), ...steps] };
  const { pipeline, outcomes } = await run(
    { ...file, events: [{ use: `${name}@${version}`, with: options }] },
    [],
    network(),
  );
  const [wiring, [use]] = [new Wiring(pipeline), pipeline.definition.events];
  const members = new Map();
  for (const one of outcomes)
    members.set(one.input.id, JSON.parse(JSON.stringify({ [summaryKey(use)]: await memberOf(one, use, wiring) })));
  const { events } = await judgeEvents([...members.keys()].sort(), (id) => members.get(id), wiring);
  const [{ decided, findings = [] } = {}] = events[0]?.steps ?? [];
  if (!decided && findings.length === 0)
    faults.push(`${name}@${version} does nothing in its case; give it one in test/golden/cases/`);
  return digestValue([
    use.options,
    decided,
    findings.map((one) => ({ ...one, warnings: warningCodes(one), warning_codes: undefined })),
  ]);
}

/** Twelve synthetic stations going away from the source. The last two share a site, and one has a wrong gain. */
function network() {
  const { recording, ...input } = inputs.find((one) => one.recording.station.code === 'SYN');
  return Array.from({ length: 12 }, (_, i) => {
    const [code, far] = [`S${i}`, 1.4 ** Math.min(i, 10)];
    const gain = ((i === 4 || i === 11 ? 30 : 1) * (1 + 0.1 * (i % 3))) / far;
    const components = recording.components.map((one) => ({ ...one, acc: one.acc.map((sample) => gain * sample) }));
    const station = { ...recording.station, code, longitude_deg: 0.1 * far };
    return { ...input, recording: { ...recording, id: `XX.${code}..HN.FIXTURE`, station, components } };
  });
}

const upTo = (newest) => Array.from({ length: Number(newest) }, (_, i) => i + 1);
const found = {};
for (const plugin of BUILT_INS) {
  const { kind, name, version, earlier = {} } = plugin;
  const defaults = Object.entries(optionSchema(plugin).properties).filter(
    ([, schema]) => schema.default !== undefined && digestValue(schema.default) !== digestValue(schema.earlier),
  );
  const digestOf = { stage: stageDigest, 'event-stage': eventStageDigest }[kind];
  if (!digestOf) found[`${kind} ${name}@${version}`] = digestValue(defaults.map(([key, one]) => [key, one.default]));
  else
    for (const one of [...Object.keys(earlier), version]) found[`${kind} ${name}@${one}`] = await digestOf(name, one);
}
for (const name of builtInPipelines()) {
  for (const version of upTo(newestVersionOf(name))) {
    const { hash, definition } = await loadPipeline(`${name}@${version}`, BUILT_INS);
    const writers = definition.write
      .map(({ use }) => use)
      .filter((use) => !BUILT_INS.some((one) => one.name === use && one.always));
    found[`pipeline ${name}@${version}`] = digestValue(
      definition.events ? [hash, writers, definition.events] : [hash, writers],
    );
  }
}
for (const engine of upTo(ENGINE_VERSION))
  found[`engine ${engine}`] = (await run({ engine, steps: ENGINE_CASE.steps }, ENGINE_CASE.overrides)).digest;

const golden = existsSync(PATH) ? JSON.parse(readFileSync(PATH, 'utf8')) : {};
for (const key of Object.keys({ ...golden, ...found })) {
  const digest = found[key]?.slice(0, 32);
  if (!digest && /^(stage|event-stage|pipeline) /.test(key))
    faults.push(`${key} is gone; every version must stay runnable`);
  else if (digest && golden[key] && golden[key] !== digest) faults.push(`${key} has changed; that needs a new version`);
  else if (!golden[key] && process.argv.includes('--check')) faults.push(`${key} has no digest; run: npm run golden`);
  else golden[key] ??= digest;
}
if (faults.length > 0) {
  console.error(faults.join('\n'));
  process.exitCode = 1;
} else if (!process.argv.includes('--check')) {
  writeFileSync(PATH, `${JSON.stringify(golden, Object.keys(golden).sort(), 2)}\n`);
}
