// node bench/archive.mjs COUNT [PIPELINE [FLAG...]]: times one run, its repetition and ten more recordings, on scaled real records.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const CLI = join(import.meta.dirname, '../dist/cli/main.js');
const SOURCE = join(import.meta.dirname, '../../shared/data/laquila-2009');
const [HEADER_LINES, SAMPLES] = [64, 6000];

/** Each L'Aquila station's three files, cut to 60 s from 20 s before the peak, with every other sample: 100 a second. */
function templates() {
  return readdirSync(SOURCE).map((station) => {
    const names = readdirSync(join(SOURCE, station)).filter((name) => name.endsWith('.ACC.CV.ASC'));
    const files = names.map((name) =>
      readFileSync(join(SOURCE, station, name), 'latin1')
        .trim()
        .split(/\r?\n/),
    );
    const field = (name) => Number(files[0].find((line) => line.startsWith(`${name}:`)).split(':')[1]);
    const dt_s = field('SAMPLING_INTERVAL_S');
    const [step, first] = [Math.round(0.01 / dt_s), Math.max(0, Math.round((field('TIME_PGA_S') - 20) / dt_s))];
    return files.map((lines) => ({
      header: lines.slice(0, HEADER_LINES).join('\n'),
      dt_s: dt_s * step,
      samples: lines
        .slice(HEADER_LINES + first)
        .filter((_, i) => i % step === 0)
        .slice(0, SAMPLES)
        .map(Number),
    }));
  });
}

/** Writes `count` recordings, each a real one times a factor from 0.5 to 1.5: 100 stations for each made-up event. */
export function writeArchive(folder, count, first = 0) {
  const stations = templates();
  for (let n = first; n < first + count; n++) {
    const [event, station, factor] = [`SCALED-${Math.floor(n / 100)}`, `S${n % 100}`, 0.5 + ((n * 0.6180339887) % 1)];
    mkdirSync(join(folder, event), { recursive: true });
    stations[n % stations.length].forEach(({ header, dt_s, samples }, i) => {
      const fields = { EVENT_ID: event, STATION_CODE: station, SAMPLING_INTERVAL_S: dt_s, NDATA: samples.length };
      const head = header.replace(/^(\w+):.*$/gm, (line, name) => (name in fields ? `${name}: ${fields[name]}` : line));
      const body = samples.map((sample) => (sample * factor).toFixed(6)).join('\n');
      writeFileSync(join(folder, event, `${station}.${i}.asc`), `${head}\n${body}\n`, 'latin1');
    });
  }
}

/** Runs the command, and returns its wall and CPU time, its peak resident memory, and its run.json. */
export function timeRun(pipeline, input, out, flags = []) {
  const probe = `import { isMainThread } from 'node:worker_threads';
    if (isMainThread) process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())))`;
  const args = [
    '--import',
    `data:text/javascript,${encodeURIComponent(probe)}`,
    CLI,
    'run',
    pipeline,
    input,
    '--out',
    out,
  ];
  const start_ms = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [...args, ...flags], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const ms = performance.now() - start_ms;
  if (status !== 0) throw new Error(stderr.slice(-2000));
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stdout);
  const run = JSON.parse(readFileSync(join(out, 'run.json'), 'utf8'));
  return { ms, cpu_ms: (userCPUTime + systemCPUTime) / 1000, peak_mb: maxRSS / 1024, run };
}

/** A first run, the same again, and then with ten more recordings among the inputs. */
export function timeChanges(folder, count, pipeline, flags) {
  const [input, out] = [join(folder, 'input'), join(folder, 'out')];
  // Files that changed in the last two seconds are read again by the next run, as those of a real archive are not.
  const write = (...range) => (writeArchive(input, ...range), spawnSync('sleep', ['2']));
  write(count);
  const [first, again] = [timeRun(pipeline, input, out, flags), timeRun(pipeline, input, out, flags)];
  write(10, count);
  return { first, again, more: timeRun(pipeline, input, out, flags) };
}

export function inScratch(action) {
  const folder = mkdtempSync(join(tmpdir(), 'groundline-bench-'));
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === import.meta.filename) {
  const [count = '10000', pipeline = 'ebasco', ...flags] = process.argv.slice(2);
  const megabytes = (folder) =>
    Math.round(
      readdirSync(folder, { recursive: true }).reduce((sum, file) => sum + statSync(join(folder, file)).size, 0) /
        2 ** 20,
    );
  inScratch((folder) => {
    const [input, out] = [join(folder, 'input'), join(folder, 'out')];
    for (const [title, { ms, cpu_ms, peak_mb, run }] of Object.entries(
      timeChanges(folder, Number(count), pipeline, flags),
    )) {
      const { counts, unchanged, threads, times_s } = run;
      console.log(title, { wall_s: ms / 1000, cpu_s: cpu_ms / 1000, peak_mb, threads, unchanged, counts, ...times_s });
    }
    console.log({ input_mb: megabytes(input), output_mb: megabytes(out) });
  });
}
