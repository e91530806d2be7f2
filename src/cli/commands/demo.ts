import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { SYNTHETIC_DT_S, SYNTHETIC_STATION, syntheticAcceleration } from '../../apps/authoring/synthetic.js';
import { runBatch } from '../../archive/run.js';
import { trapezoids } from '../../signal/integrate.js';
import { readTable } from '../../toolkit/table.js';
import { pipelineFrom } from '../flags.js';
import { columns, print, say } from '../terminal.js';

export function define(command: Command): void {
  command
    .description('process a synthetic near-fault recording whose offset is known')
    .option('--out <dir>', 'the folder for the input and the results (default: a new temporary one)')
    .option('--pipeline <pipeline>', 'the pipeline to try', 'ebasco')
    .action(async ({ out, pipeline }: { out?: string; pipeline: string }) => {
      const folder = out ?? mkdtempSync(join(tmpdir(), 'groundline-demo-'));
      await demonstrate(folder, pipeline);
      const report = resolve(folder, 'results', 'report.html');
      say(`\nThe input is in ${join(folder, 'input')}, and the results in ${join(folder, 'results')}`);
      if (existsSync(report)) say(`Open the report in a browser: ${report}`);
    });
}

async function demonstrate(folder: string, name: string): Promise<void> {
  const pipeline = await pipelineFrom(name);
  const [input, out] = [join(folder, 'input'), join(folder, 'results')];
  mkdirSync(input, { recursive: true });
  const drift_cm: Record<string, number | undefined> = {};
  for (const [channel, motion] of Object.entries(SYNTHETIC_STATION)) {
    const acc = syntheticAcceleration(motion);
    drift_cm[channel] = trapezoids(trapezoids(acc, SYNTHETIC_DT_S), SYNTHETIC_DT_S).at(-1);
    writeFileSync(join(input, `XX.DEMO..${channel}.D.SYNTHETIC.ACC.CV.ASC`), esmFile(channel, acc));
  }
  await runBatch(pipeline, [input], { out });

  const { rows } = readTable(readFileSync(join(out, 'components.csv'), 'utf8'), 'components.csv', ['channel']);
  const lines = rows
    .filter((row) => row.text('channel') in SYNTHETIC_STATION)
    .map((row) => {
      const channel = row.text('channel');
      const figures = [SYNTHETIC_STATION[channel].offset_cm, row.number('pd_cm'), drift_cm[channel]];
      return [
        [channel, row.text('branch').replace(/^main$/, '')].join(' '),
        ...figures.map((value) => value?.toFixed(1).padStart(7) ?? '      -'),
      ];
    });
  print(
    `A synthetic near-fault recording, with a known offset and a sensor that tilts, through "${pipeline.definition.name}":\n`,
  );
  print(columns([['channel', 'true offset, cm', 'recovered, cm', 'uncorrected, cm'], ...lines]));
}

function esmFile(channel: string, acc: Float64Array): string {
  return `EVENT_NAME: SYNTHETIC
EVENT_ID: SYNTHETIC
EVENT_DATE_YYYYMMDD: 20000101
EVENT_TIME_HHMMSS: 000013
EVENT_LATITUDE_DEGREE: 0.0
EVENT_LONGITUDE_DEGREE: 0.0
EVENT_DEPTH_KM: 8.0
MAGNITUDE_W: 6.5
NETWORK: XX
STATION_CODE: DEMO
STATION_LATITUDE_DEGREE: 0.03
STATION_LONGITUDE_DEGREE: 0.04
DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: 20000101_000000.000
SAMPLING_INTERVAL_S: ${SYNTHETIC_DT_S}
NDATA: ${acc.length}
STREAM: ${channel}
UNITS: cm/s^2
DATA_TYPE: ACCELERATION
PROCESSING: none
${Array.from(acc, (sample) => sample.toFixed(6)).join('\n')}
`;
}
