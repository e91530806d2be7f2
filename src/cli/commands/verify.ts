import type { Command } from 'commander';
import { INSTALLED } from '../../apps/installed.js';
import { groupBy } from '../../ingest/group.js';
import type { Verdict } from '../../proof/verdict.js';
import { verifyPaths } from '../../proof/verify.js';
import { collect } from '../flags.js';
import { print, printJson, say } from '../terminal.js';

const WORDS = { reproduced: 'reproduced', differs: 'DIFFERS', missing: 'cannot verify' };
const EXIT_CODES = { reproduced: 0, differs: 1, missing: 3 };

interface Flags {
  inputs?: string;
  plugin?: string[];
  signers?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .summary('check that records are intact, and run their chains again')
    .description(
      'Answers two questions. Intact: is each file what was made, by its digests? Reproduced: does its chain make it again? ' +
        'Of a release, it first checks the signature and every file. ' +
        'Exits 0 if all is reproduced, 1 if anything differs, and 3 if an input, a plugin, a trail or the list of signers is missing. ' +
        'Code that a trail names is never loaded unless --plugin names it too.',
    )
    .argument('<file...>', 'records, output folders or releases')
    .option('--signers <file>', "the keys that you trust to sign a release, as OpenSSH's allowed signers")
    .option('--inputs <dir>', 'the original input files; a volume does not need them')
    .option('--plugin <module>', 'third-party code to trust, as a path or a package; may be repeated', collect)
    .option('--json', 'print an array with one verdict a file')
    .action(async (paths: string[], { inputs, plugin, signers, json }: Flags) => {
      const onVerdict = (verdict: Verdict) => json || verdict.outcome === 'missing' || print(lineOf(verdict));
      const { outcome, verdicts } = await verifyPaths(paths, INSTALLED, {
        inputs,
        plugins: plugin,
        signers,
        onVerdict,
      });
      process.exitCode = EXIT_CODES[outcome];
      if (json) return printJson(verdicts);
      // One cause, such as a plugin that was not named, is told once.
      const unverified = verdicts.filter((verdict) => verdict.outcome === 'missing');
      for (const [first, ...others] of groupBy(unverified, ({ detail }) => detail)) {
        const intact = others.every((other) => other.intact !== false) ? first.intact : undefined;
        print(lineOf({ ...first, intact, path: first.path + (others.length > 0 ? ` and ${others.length} more` : '') }));
      }
      for (const note of new Set(verdicts.flatMap(({ notes }) => notes))) say(`note: ${note}`);
      say(`Intact: ${tally(verdicts, 'intact')}. Reproduced: ${tally(verdicts, 'reproduced')}.`);
    });
}

function lineOf({ outcome, path, detail, intact, reproduced }: Verdict): string {
  const answers = [
    intact !== undefined && (intact ? 'intact' : 'not intact'),
    outcome === 'differs' && reproduced !== undefined && (reproduced ? 'its results are reproduced' : 'not reproduced'),
  ].filter(Boolean);
  return `${WORDS[outcome]}: ${path}: ${detail}${answers.length > 0 ? ` (${answers.join(', ')})` : ''}`;
}

function tally(verdicts: readonly Verdict[], question: 'intact' | 'reproduced'): string {
  const count = (answer?: boolean) => verdicts.filter((verdict) => verdict[question] === answer).length;
  const unknown = question === 'intact' ? 'without digests' : 'not tried';
  return `${count(true)} of ${verdicts.length}${count() > 0 ? `, ${count()} ${unknown}` : ''}`;
}
