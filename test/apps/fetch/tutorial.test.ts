import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { centreWith, start } from '../../support/centres.js';
import { CLI } from '../../support/engine.js';
import { folder, readCsv, ROOT } from '../../support/files.js';
import { needing } from '../../support/needs.js';

needing('data')('the tutorial fetch.md', () => {
  test('goes from an id to a report, against a stand-in', async () => {
    const page = readFileSync(join(ROOT, 'docs/tutorials/fetch.md'), 'utf8');
    const script = Array.from(page.matchAll(/^```sh\n([^]*?)^```/gm), ([, commands]) => commands).join('');
    // An edit of the page must not send this test to a real centre.
    expect(new Set(script.match(/(?<=--(from|catalog)[ =])\S+/g)?.map((name) => name.replace(/[{}:?]/g, '')))).toEqual(
      new Set(['"$CATALOG"', '"$CENTRE"']),
    );
    const [centre, bin, cwd] = [await centreWith(['CLC', 'CCC']), folder(), folder()];
    symlinkSync(CLI, join(bin, 'groundline'));
    const env = { PATH: `${bin}${delimiter}${process.env.PATH}`, CENTRE: centre.url, CATALOG: `usgs=${centre.url}` };
    const { status, stderr } = await start('bash', ['-exc', script], { cwd, env }).ended;
    expect(status, stderr).toBe(0);
    const rows = readCsv(join(cwd, 'out/components.csv'));
    expect(rows.map(({ record, status }) => `${record} ${status}`)).toEqual(Array(3).fill('CI.CLC..HN.ci38457511 ok'));
    expect(existsSync(join(cwd, 'out/report.html'))).toBe(true);
  });
});
