import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeOutcomes } from '../../archive/write.js';
import { runChain } from '../../core/chain/chain.js';
import type { Input } from '../../core/chain/input.js';
import { NO_FINDINGS } from '../../core/model/components.js';
import type { Component, Recording } from '../../core/model/recording.js';
import { loadPipeline } from '../../core/pipeline/load.js';
import { Wiring } from '../../core/plugins/container.js';
import type { Outcome } from '../../core/trail/outcome.js';
import { BUILT_INS } from '../../plugins/index.js';
import { CARRIED } from '../../plugins/sensor/carry.js';
import { peak } from '../../signal/statistics.js';
import { INSTALLED } from '../installed.js';
import type { PoolRecord } from './pool.js';
import type { ChosenRecord } from './rules.js';

/** A chosen record's samples, as the input of its scaling. */
export interface Waveforms {
  readonly chosen: ChosenRecord;
  readonly input: Input;
}

const { volumes } = INSTALLED;
/** A small offset may be fitted by a pulse so short that it is a spike. Kamai et al. (2014) give over 1.5 s at Mw 6. */
const REMOVAL = [{ use: 'fit-fling' }, { use: 'remove-fling', with: { min_period: 1.5 } }];

export function volumeOf(archive: string, record: string): string | undefined {
  const path = join(archive, 'records', record + volumes.ending);
  return /^[\w-][\w.-]*$/.test(record) && existsSync(path) ? path : undefined;
}

/** Throws unless the volume is intact, and holds the very components that the pool's row describes. */
export async function readWaveforms(
  path: string,
  chosen: ChosenRecord,
  { pgas_cm_s2 }: PoolRecord,
): Promise<Waveforms> {
  const [damage] = (await volumes.damageTo(path)) ?? [];
  if (damage) throw new Error(`${path} has changed since it was written: ${damage}`);
  const { branches, trail } = await volumes.readOutcome(path);
  const recording = branches.find(({ name }) => name === chosen.branch)?.recording;
  const left = recording?.components.filter(({ derived }) => !derived) ?? [];
  const components = Object.entries(pgas_cm_s2).map(([axis, pga = NaN]) => {
    const at = left.findIndex(({ acc }) => Math.abs(peak(acc) / Math.abs(pga) - 1) < 1e-6);
    if (at < 0) throw new Error(`${path} has no component with the flat-file's ${axis}_pga; verify the archive`);
    return unmeasured(left.splice(at, 1)[0]);
  });
  const { id, station, event } = recording!;
  return {
    chosen,
    input: {
      recording: { ...NO_FINDINGS, id, station, event, components },
      ...{ dropped: [], files: [], earlier: [trail], publisher: trail.publisher },
    },
  };
}

/** Keeps the offset and the band, which no later step can take anew, and the doubts. */
function unmeasured({ measures, doubts = [], warning_codes = {}, ...component }: Component): Component {
  const doubting = Object.entries(warning_codes).filter(([, code]) => doubts.includes(code));
  return {
    ...component,
    ...NO_FINDINGS,
    ...{ history: 'processed', curves: undefined, grade: undefined },
    measures: Object.fromEntries(Object.entries(measures).filter(([name]) => CARRIED.includes(name))),
    warnings: doubting.map(([text]) => text),
    warning_codes: Object.fromEntries(doubting),
  };
}

/** Scales the records, and writes them as an output folder that can be audited and verified like any other. */
export async function writeScaled(
  records: readonly Waveforms[],
  out: string,
  target: string,
  fling: 'kept' | 'removed',
): Promise<Recording[]> {
  const uses = (...names: string[]) => names.map((use) => ({ use }));
  const factors = Object.fromEntries(records.map(({ chosen }) => [chosen.record, chosen.scale]));
  const pipeline = await loadPipeline(
    {
      name: fling === 'kept' ? 'scaled' : 'scaled-without-fling',
      description: `Records of the branch ${records[0].chosen.branch}, scaled to match ${target}.`,
      steps: [
        ...(fling === 'kept' ? [] : REMOVAL),
        { use: 'scale', with: { factors } },
        ...uses('measures', 'spectra'),
      ],
      write: uses('asdf', 'at2', 'opensees', 'flatfile'),
    },
    BUILT_INS,
  );
  const outcomes: Outcome[] = [];
  for (const { chosen, input } of records) {
    const outcome = await Wiring.during(pipeline, {}, (wiring) => runChain(input, wiring));
    const [lost] = outcome.branches[0].dropped;
    if (lost) throw new Error(`${chosen.record} ${lost.channel}: ${lost.reason}`);
    outcomes.push(outcome);
  }
  const { counts } = await writeOutcomes(pipeline, outcomes, { out });
  if (counts.failed > 0) throw new Error('the scaled records could not be written');
  return outcomes.map(({ branches }) => branches[0].recording);
}

/** Whose data a record is, as far as its volume tells. */
export function creditOf({ input: { recording, publisher } }: Waveforms): string {
  const { credit } = recording.station;
  const [{ header }] = recording.components;
  const parts = [
    credit?.citation ?? (header.DATA_CITATION || publisher?.citation),
    credit?.centre ?? (header.ORIGINAL_DATA_MEDIATOR || header.DATA_CREATOR || publisher?.institution),
    credit?.licence ?? (header.DATA_LICENSE || publisher?.licence),
  ];
  return parts.filter(Boolean).join('; ');
}
