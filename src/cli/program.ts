import { Command, CommanderError } from 'commander';
import { messageOf } from '../core/errors.js';
import { VERSION } from '../core/version.js';
import { say } from './terminal.js';

/** In the order of the help. Each module describes its command, and sets `process.exitCode` if that is not 0. */
const COMMANDS: Record<string, () => Promise<{ define(command: Command): void }>> = {
  run: () => import('./commands/run.js'),
  fetch: () => import('./commands/fetch.js'),
  watch: () => import('./commands/watch.js'),
  demo: () => import('./commands/demo.js'),
  inspect: () => import('./commands/inspect.js'),
  list: () => import('./commands/list.js'),
  validate: () => import('./commands/validate.js'),
  plot: () => import('./commands/plot.js'),
  review: () => import('./commands/review.js'),
  compare: () => import('./commands/compare.js'),
  'compare-gnss': () => import('./commands/compare-gnss.js'),
  fit: () => import('./commands/fit.js'),
  select: () => import('./commands/select.js'),
  audit: () => import('./commands/audit.js'),
  verify: () => import('./commands/verify.js'),
  diff: () => import('./commands/diff.js'),
  lock: () => import('./commands/lock.js'),
  withdraw: () => import('./commands/withdraw.js'),
  release: () => import('./commands/release.js'),
  find: () => import('./commands/find.js'),
  merge: () => import('./commands/merge.js'),
  worker: () => import('./commands/worker.js'),
  ebasco: () => import('./commands/ebasco.js'),
  new: () => import('./commands/new.js'),
  schema: () => import('./commands/schema.js'),
};

/** Runs the command line, and returns the exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  const program = new Command('groundline')
    .description('Processes earthquake accelerograms by a chain declared in YAML, and proves how each record was made.')
    .version(VERSION)
    .option('--debug', 'show the stack trace of an error')
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();
  // Only the command that was asked for is loaded.
  for (const name of Object.hasOwn(COMMANDS, argv[2]) ? [argv[2]] : Object.keys(COMMANDS))
    (await COMMANDS[name]()).define(program.command(name));
  try {
    await program.parseAsync(argv);
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (program.opts().debug) console.error(error);
    else say(`error: ${messageOf(error)}`);
    return error instanceof Error && error.name === 'UsageError' ? 2 : 1;
  }
}
