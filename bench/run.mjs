// npm run bench [-- CASE...]: runs the cases in bench/cases/ and prints each ratio beside its target.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

const all = readdirSync(new URL('cases', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !all.includes(name));
if (unknown) throw new Error(`no case is named ${unknown}; there are ${all.join(', ')}`);

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Case | Ours | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|');
// A process for each. One that earlier cases have filled is slow to fork, and hands its peak memory on to its children:
// both would flatter the ratios.
for (const name of asked.length > 0 ? asked : all) {
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, 'rows.mjs'), name], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
