import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratch } from '../archive.mjs';
import { copyRaw, MAIN, node, processMs } from '../commands.mjs';

const ROWS = 100_000;

export default () => inScratch(measure);

function measure(scratch) {
  const [seed, out] = [join(scratch, 'seed'), join(scratch, 'out')];
  node([MAIN, 'run', 'ebasco', copyRaw(join(scratch, 'raw')), '--out', seed, '--write', 'flatfile']);
  multiply(seed, out);
  const queries = {
    'two indexed fields': ['pga_cm_s2>100', 'epi_dist<30'],
    'a field of each table, none indexed': ['arias_cm_s>50', 'st_elevation>500', 'U_T1_000>100'],
  };
  const find = (where) => [MAIN, 'find', out, ...where.flatMap((one) => ['--where', one])];
  node(find(['pga_cm_s2<0']));
  const commands = [['--eval', '0'], ...Object.values(queries).map(find)];
  // In turns, so that a busy moment slows them all.
  const rounds = Array.from({ length: 7 }, () => commands.map((args) => processMs(args, 1)));
  const [baseline, ...times] = commands.map((_, i) => Math.min(...rounds.map((ms) => ms[i])));
  return Object.keys(queries).map((name, i) => ({
    title: `find in 100,000 rows by ${name}, against bare node`,
    ours: times[i],
    baseline,
    atMost: 10,
  }));
}

/** The seed's tables, repeated under other network codes. */
function multiply(seed, out) {
  const linesOf = (table) => readFileSync(join(seed, table), 'utf8').trimEnd().split('\n');
  const copies = Math.ceil(ROWS / (linesOf('components.csv').length - 1));
  mkdirSync(out);
  for (const table of ['components.csv', 'flatfile.csv']) {
    const [header, ...rows] = linesOf(table);
    writeFileSync(join(out, table), `${header}\n`);
    for (let i = 0; i < copies; i++) {
      const renamed = rows.join('\n').replace(/\b(?=\w\w\.\w+\.\w*\.[A-Z]{2}\.)/g, i.toString(36).padStart(3, '0'));
      appendFileSync(join(out, table), `${renamed}\n`);
    }
  }
}
