import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratch } from '../archive.mjs';
import { copyRaw, MAIN, processMs } from '../commands.mjs';

export default () => inScratch(measure);

function measure(scratch) {
  const [folder, out] = [copyRaw(join(scratch, 'raw'), 'GSA'), join(scratch, 'out')];
  const convert = join(scratch, 'convert.yaml');
  writeFileSync(convert, 'name: convert\nsteps: []\n');
  const run = (pipeline) => [MAIN, 'run', pipeline, folder, '--out', out, '--write', 'asdf'];
  const commands = [['--eval', '0'], [MAIN, '--version'], run(convert), run('ebasco')];
  // In turns, so that a busy moment slows them all.
  const rounds = Array.from({ length: 7 }, () => commands.map((args) => processMs(args, 1, { out })));
  const [baseline, version, converted, processed] = commands.map((_, i) => Math.min(...rounds.map((ms) => ms[i])));
  const row = (title, ours, atMost) => ({ title: `${title}, against bare node`, ours, baseline, atMost });
  return [
    row('groundline --version', version, 2),
    row('One recording from ASCII to ASDF, with no steps', converted),
    row('One recording from ASCII to ASDF, through ebasco', processed),
  ];
}
