import { execFileSync, spawnSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { audit } from '../../src/apps/audit.js';
import { find } from '../../src/apps/find.js';
import { release, type ReleaseSummary } from '../../src/apps/release.js';
import { diff, loadPipeline, readOverrides, verify } from '../../src/index.js';
import { sha256OfFile } from '../../src/ingest/blocks.js';
import { HOSTILE, inEachBrowser } from '../support/browser.js';
import { CLI, groundline } from '../support/engine.js';
import { folder, readCsv } from '../support/files.js';
import { firstRelease } from '../support/fixtures.js';
import { needing, python } from '../support/needs.js';
import { digestsIn, newKey } from '../support/releases.js';
import { esmStation } from '../support/synthetic.js';

const id = (station: string, event = 'TEST') => `XX.${station}..HN.${event}`;
const DOUBT = `export default { kind: 'stage', name: 'doubt', version: '1', summary: 'Doubts all.', doubts: { odd: 'doubtful' },
  create: () => ({ component: (component) => ({ ...component, warnings: ['odd'], warning_codes: { odd: 'odd' } }) }) };`;

needing('ssh')('an archive through two releases', () => {
  let [home, releases, first, second, key, signers] = [] as string[];
  let summary: ReleaseSummary;
  let firstDigests: Record<string, string>;
  const command = (...args: string[]) => {
    const result = groundline(args, home);
    expect(result.status, result.stderr).toBe(0);
    return result;
  };
  const run = (...args: string[]) =>
    command('run', 'chain.yaml', ...args, '--out', 'archive', '--publisher', 'publisher.json', '--jobs', '1');
  const within = (name: string, files: Record<string, string>) =>
    Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text]));
  const doubled = (files: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(files).map(([file, text]) => [
        file,
        text.replace(/^-?\d.*$/gm, (x) => (2 * Number(x)).toFixed(6)),
      ]),
    );
  const sacOf = (station: string) => {
    const name = readdirSync(join(first, 'records')).find((file) => new RegExp(`${station}..HNE.*ACC.*SAC`).test(file));
    const copy = join(folder(), 'renamed.bin');
    copyFileSync(join(first, 'records', name ?? ''), copy);
    return copy;
  };
  const copyOf = (path: string) => {
    const copy = join(folder(), 'copy');
    cpSync(path, copy, { recursive: true });
    execFileSync('chmod', ['-R', 'u+w', copy]);
    return copy;
  };

  beforeAll(async () => {
    ({ key, signers } = newKey());
    home = folder({
      'chain.yaml':
        'name: chain\nsteps: [{ use: measures }]\nwrite: [{ use: asdf }, { use: sac }, { use: flatfile }]\n',
      'publisher.json': JSON.stringify({
        institution: 'Observatory',
        archive: HOSTILE,
        licence: 'CC-BY-4.0',
        doi: '10.1234/all',
      }),
      'overrides.yaml': `overrides: [{ record: SAME, channel: HNZ, decision: accept, reason: Looks right, analyst: AB, time: '2024-05-17T09:30:00Z' }]`,
      ...within('before', {
        ...esmStation('SAME', { MAGNITUDE_W: 6 }),
        ...esmStation('SITE', { 'VS30_M/S': 400 }, 3),
        ...esmStation('GAIN', {}, 6),
        ...esmStation('GONE', {}, 9),
        ...esmStation('MOVED', { EVENT_ID: 'DRAFT' }, 12),
      }),
      ...within('after', {
        ...esmStation('SITE', { 'VS30_M/S': 520 }, 3),
        ...doubled(esmStation('GAIN', {}, 6)),
        ...esmStation('MOVED', { EVENT_ID: 'FINAL' }, 12),
      }),
    });
    releases = join(home, 'releases');
    run('before', '--overrides', 'overrides.yaml');
    ({ path: first } = await release(join(home, 'archive'), {
      name: 'v9',
      key,
      out: releases,
      doi: 'https://doi.org/10.1234/v9',
    }));
    firstDigests = digestsIn(first);
    run('after');
    command('withdraw', 'archive', id('GONE'), '--reason', '=Loose, "very"');
    writeFileSync(join(home, 'archive/notes.txt'), 'private');
    summary = await release(join(home, 'archive'), { name: 'v10', key, out: releases });
    second = summary.path;
  }, 600_000);

  test('stock tools check it, and it names the release before', () => {
    const script = `ssh-keygen -Y verify -f "$0" -I archive@example.org -n groundline -s SHA256SUMS.sig < SHA256SUMS && sha256sum -c SHA256SUMS`;
    const checked = execFileSync('sh', ['-c', script, signers], { cwd: second, encoding: 'utf8' });
    expect(checked.match(/: OK$/gm)).toHaveLength(Object.keys(digestsIn(second)).length - 2);
    expect(JSON.parse(readFileSync(join(second, 'release.json'), 'utf8')).previous).toEqual({
      name: 'v9',
      sha256: sha256OfFile(join(first, 'SHA256SUMS')),
      doi: '10.1234/v9',
    });
    expect(readdirSync(releases)).toEqual(['v10', 'v9']);
    expect(summary.warnings).toEqual(['left out, since no run wrote them: notes.txt']);
    expect(Object.keys(digestsIn(second)).filter((file) => /GONE|DRAFT|notes|^\./.test(file))).toEqual([]);
  });

  test('CHANGES.csv and diff tell what became of each record', async () => {
    const rows = readCsv(join(second, 'CHANGES.csv'));
    expect(rows).toMatchObject([
      { record: id('GAIN'), change: 'samples', cause: expect.stringContaining('input GAIN.HNE.asc changed') },
      { record: id('GONE'), change: 'withdrawn', cause: `'=Loose, "very"`, pga_change_cm_s2: '' },
      {
        record: id('MOVED', 'DRAFT'),
        change: 'superseded',
        superseded_by: id('MOVED', 'FINAL'),
        pga_change_cm_s2: '0',
      },
      { record: id('MOVED', 'FINAL'), change: 'added' },
      {
        record: id('SITE'),
        change: 'metadata',
        cause: expect.stringContaining('vs30_m_s: 400 -> 520'),
        pgv_change_cm_s: '0',
      },
    ]);
    // Twice the samples add the peak once more.
    const samples = Object.values(esmStation('GAIN', {}, 6)).flatMap((text) => text.match(/^-?\d.*$/gm) ?? []);
    expect(Number(rows[0].pga_change_cm_s2)).toBeCloseTo(Math.max(...samples.map((x) => Math.abs(Number(x)))), 3);
    expect((await diff(first, join(home, 'archive'))).changes).toEqual(summary.changes);
    const volumes = [first, second].map((path) => join(path, 'records', `${id('GAIN')}.h5`));
    expect((await diff(volumes[0], volumes[1])).changes).toMatchObject([{ change: 'samples' }]);
    const { stdout } = groundline(['diff', first, second]);
    expect(stdout.split('\n')).toHaveLength(7);
    expect(stdout).toContain('1 added, 1 withdrawn, 1 superseded, 1 with new samples, 1 with new metadata');
  });

  test("a change in the tables alone counts only if it is the grade's", async () => {
    const edited = (from: RegExp, to: string) => {
      const table = join(copyOf(second), 'components.csv');
      writeFileSync(table, readFileSync(table, 'utf8').replace(from, to));
      return diff(second, dirname(table));
    };
    expect(Object.keys(await edited(/\d$/m, '$&1'))).toEqual(['results']);
    expect((await edited(/,good,/, ',bad,')).changes).toMatchObject([
      { change: 'metadata', cause: expect.stringContaining('grade: good -> bad') },
    ]);
  });

  test('an unchanged record is shared with the release before, and never with the archive', () => {
    const inodes = (station: string) =>
      new Set(
        [first, second, join(home, 'archive')].map((path) => statSync(join(path, 'records', `${id(station)}.h5`)).ino),
      );
    expect([inodes('SAME').size, inodes('SITE').size]).toEqual([2, 3]);
    expect(statSync(join(second, 'records', `${id('SAME')}.h5`)).nlink).toBe(2);
  });

  test('no later command alters it', async () => {
    await expect(release(join(home, 'archive'), { name: 'V9', key, out: releases })).rejects.toThrow('exists already');
    await expect(release(join(home, 'archive'), { name: 'inner', key, out: join(first, 'records') })).rejects.toThrow(
      'lies in',
    );
    expect(groundline(['run', 'chain.yaml', 'after', '--out', first, '--force'], home).stderr).toContain(
      'is a release',
    );
    expect(await find(first, { where: ['vs30_m_sec=400'] })).toEqual([{ record: id('SITE') }]);
    expect(digestsIn(first)).toEqual(firstDigests);
  });

  test('its lock and overrides serve a new run', async () => {
    const pipeline = await loadPipeline(join(home, 'chain.yaml'), { lockfile: join(second, 'pipeline.lock.json') });
    expect(readOverrides(join(second, 'overrides.yaml'), pipeline)).toMatchObject([
      { record: id('SAME'), channel: 'HNZ', decision: 'accept', reason: 'Looks right', analyst: 'AB' },
    ]);
  });

  test('verify replays it, and trusts it only with a list of signers', async () => {
    const { outcome, verdicts } = await verify(second, { signers });
    expect(verdicts.filter((verdict) => verdict.outcome !== 'reproduced')).toEqual([]);
    expect(outcome).toBe('reproduced');
    expect(verdicts[0].detail).toContain('signed by archive@example.org');
    expect(verdicts.filter(({ path }) => path.endsWith('.h5'))).toHaveLength(4);
    expect((await verify(second)).outcome).toBe('missing');
    expect((await verify(join(home, 'archive'), { signers })).outcome).toBe('differs');
  });

  const resign = (path: string) => {
    rmSync(join(path, 'SHA256SUMS.sig'));
    execFileSync('ssh-keygen', ['-q', '-Y', 'sign', '-n', 'groundline', '-f', newKey().key, join(path, 'SHA256SUMS')]);
  };
  test.each<[string, string, (path: string) => void]>([
    ['changed', 'index.html', (path) => appendFileSync(join(path, 'index.html'), ' ')],
    ['missing', 'flatfile.csv', (path) => rmSync(join(path, 'flatfile.csv'))],
    ['added', 'records/.extra', (path) => writeFileSync(join(path, 'records/.extra'), '')],
    ['bad signature', 'SHA256SUMS.sig', (path) => appendFileSync(join(path, 'SHA256SUMS'), '\n')],
    ['it is not signed', 'SHA256SUMS.sig', (path) => rmSync(join(path, 'SHA256SUMS.sig'))],
    ['unknown key', 'SHA256SUMS.sig', resign],
  ])('verify says "%s"', async (words, file, harm) => {
    const copy = copyOf(second);
    harm(copy);
    expect((await verify(copy, { signers })).verdicts).toMatchObject([
      { outcome: 'differs', path: join(copy, file), detail: expect.stringMatching(`^${words}`) },
    ]);
  });

  test('takes a list of signers however it was saved, but not from the release', async () => {
    const [file, line] = [sacOf('SAME'), readFileSync(`${key}.pub`, 'utf8').trim()];
    const statusWith = async (content: string | Uint8Array) =>
      (await audit(file, { release: first, signers: join(folder({ list: content }), 'list') })).release?.signature
        .status;
    expect(await statusWith(Buffer.from(`\ufeff# Ours\r\n\r\nme@example.org ${line}\r\n`, 'utf16le'))).toBe('trusted');
    expect(await statusWith(line)).toBe('trusted');
    expect(await statusWith(`me@example.org namespaces="git" ${line}`)).toBe('unknown-key');
    expect(await statusWith(`me@example.org valid-before="20200101" ${line}`)).toBe('unknown-key');
    await expect(statusWith('nothing')).rejects.toThrow('lists no public key');
    const copy = copyOf(second);
    copyFileSync(signers, join(copy, 'signers'));
    await expect(verify(copy, { signers: join(copy, 'signers') })).rejects.toThrow('came with the release');
  });

  test.each([
    ['SAME', 'current'],
    ['GAIN', 'replaced'],
    ['GONE', 'withdrawn'],
    ['MOVED', 'superseded'],
  ])('audit finds a renamed file of %s, and that it is %s', async (station, status) => {
    for (const place of [first, releases])
      expect(await audit(sacOf(station), { release: place, signers })).toMatchObject({
        trail: { recording: expect.stringContaining(station), publisher: { institution: 'Observatory' } },
        release: { name: 'v9', status, latest: 'v10', signature: { signer: 'archive@example.org' }, faults: [] },
      });
  });

  test('audit believes no later release that a stranger signed', async () => {
    const copy = copyOf(releases);
    resign(join(copy, 'v10'));
    expect((await audit(sacOf('GONE'), { release: copy, signers })).release).toMatchObject({
      latest: 'v9',
      later: [],
      faults: [expect.stringContaining('unknown key')],
    });
  });

  test('audit does not call a file current when a later release is unreadable', async () => {
    const copy = copyOf(releases);
    rmSync(join(copy, 'v10/release.json'));
    expect((await audit(sacOf('GONE'), { release: copy, signers })).release?.status).toBe('unknown');
    expect(groundline(['audit', sacOf('GONE'), '--release', copy]).stdout).not.toContain('current');
  });

  test('verify notes that the release before is absent', async () => {
    const { outcome, verdicts } = await verify(copyOf(second), { signers });
    expect([outcome, verdicts[0].notes]).toEqual(['reproduced', [expect.stringContaining('v9, is not beside it')]]);
  });

  test('audit prefers a trusted release to an earlier one whose key is no longer listed', async () => {
    const copy = copyOf(releases);
    resign(join(copy, 'v9'));
    const publication = async (station: string) => (await audit(sacOf(station), { release: copy, signers })).release;
    expect(await publication('SAME')).toMatchObject({ name: 'v10', signature: { status: 'trusted' } });
    expect(await publication('GONE')).toMatchObject({ name: 'v9', signature: { status: 'unknown-key' } });
  });

  test('the audit command tells the analyst, and only the header of an altered file', () => {
    const file = sacOf('SAME');
    expect(command('audit', file, '--release', second, '--signers', signers).stdout).toContain(
      'HNZ: accept (reason: Looks right), by AB, at 2024-05-17T09:30:00Z',
    );
    chmodSync(file, 0o644);
    writeFileSync(file, readFileSync(file).fill(0, 700, 704));
    const { status, stdout, stderr } = groundline(['audit', '--json', file, '--release', releases]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('no file there has its content')]);
    expect(JSON.parse(stdout)).toMatchObject({
      proven: false,
      release: null,
      header: { pipeline: 'chain', publisher: 'Observatory' },
    });
  });

  test('signs no damage, and passes none on', async () => {
    const [archive, out, volume] = [copyOf(join(home, 'archive')), copyOf(releases), `records/${id('SAME')}.h5`];
    appendFileSync(join(out, 'v10', volume), 'rot');
    const { path } = await release(archive, { name: 'v11', key, out });
    expect(sha256OfFile(join(path, volume))).toBe(firstDigests[volume]);
    expect(readCsv(join(path, 'CHANGES.csv'))).toEqual([]);
    await expect(release(archive, { name: 'v12', key: signers, out })).rejects.toThrow('could not sign');
    appendFileSync(join(archive, volume), 'rot');
    await expect(release(archive, { name: 'v12', key, out })).rejects.toThrow(`${volume}: it has changed`);
    await expect(release(archive, { name: '../v12', key, out })).rejects.toThrow('cannot name a release');
    expect(readdirSync(out)).toEqual(['v10', 'v11', 'v9']);
  });

  test('loses nothing to a kill or a full disk', async () => {
    const [archive, out] = [join(home, 'archive'), folder()];
    cpSync(first, join(out, 'v9'), { recursive: true });
    const results = () => Object.entries(digestsIn(archive)).filter(([file]) => !file.includes('lock+'));
    const before = results();
    const args = [CLI, 'release', archive, '--name', 'v10', '--key', key, '--out', out];
    // Among the copies, as the description is written, and when all is signed.
    for (const [call, path] of [
      ['copyFileSync', 'SITE'],
      ['openSync', 'draft/index.html'],
      ['renameSync', 'draft'],
    ]) {
      const killer = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
        const real = fs.${call};
        fs.${call} = (...args) => String(args[0]).includes('${path}') ? process.kill(process.pid, 'SIGKILL') : real(...args);
        syncBuiltinESMExports();`;
      const { signal } = spawnSync(process.execPath, [
        '--import',
        `data:text/javascript,${encodeURIComponent(killer)}`,
        ...args,
      ]);
      expect([signal, existsSync(join(out, 'v10'))]).toEqual(['SIGKILL', false]);
    }
    // A limit on the size of files stands in for the disk. The first stops a volume, and the second the catalogue.
    for (const blocks of [100, Math.floor(statSync(join(second, 'catalogue.sqlite')).size / 512) - 1]) {
      const full = spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, ...args], {
        encoding: 'utf8',
      });
      expect([full.status, full.stderr]).toEqual([1, expect.stringContaining('the disk is full')]);
      expect(readdirSync(out)).toEqual(['v9']);
    }
    expect((await release(archive, { name: 'v10', key, out })).changes).toEqual(summary.changes);
    expect([digestsIn(join(out, 'v9')), results()]).toEqual([firstDigests, before]);
  }, 600_000);

  needing('python')('its DataCite metadata', () => {
    test('have the mandatory properties, and relate it to the archive and the release before', () => {
      const script = `from lxml import etree
result = [[etree.QName(e).localname, e.text, *e.attrib.values()] for e in etree.parse(given).iter('{http://datacite.org/schema/kernel-4}*') if not len(e)]`;
      expect(python(script, join(second, 'datacite.xml'))).toEqual(
        expect.arrayContaining([
          ['identifier', '(:tba)', 'DOI'],
          ['creatorName', 'Observatory', 'Organizational'],
          ['title', `${HOSTILE}, release v10`],
          ['publisher', 'Observatory'],
          ['publicationYear', expect.stringMatching(/^\d{4}$/)],
          ['resourceType', expect.any(String), 'Dataset'],
          ['relatedIdentifier', '10.1234/all', 'DOI', 'IsVersionOf'],
          ['relatedIdentifier', '10.1234/v9', 'DOI', 'IsNewVersionOf'],
          ['rights', 'CC-BY-4.0'],
        ]),
      );
    });
  });

  inEachBrowser('its index page', (open) => {
    test('searches, and links to every file', async () => {
      const { page } = await open(pathToFileURL(join(second, 'index.html')).href);
      expect(await page.$eval('h1', (title) => title.textContent)).toBe(`${HOSTILE}, release v10`);
      const links = await page.$$eval('a:not([href^=http])', (all) => all.map((a) => a.getAttribute('href') ?? ''));
      expect([...new Set([...links.map(decodeURIComponent), 'index.html'])].sort()).toEqual(
        Object.keys(digestsIn(second)).sort(),
      );
      const shown = () =>
        page.$$eval('tbody tr', (rows) =>
          rows.filter((row) => row.checkVisibility()).map((row) => row.cells[0].textContent),
        );
      await page.type('[name=words]', 'xx.s');
      expect(await shown()).toEqual([id('SAME'), id('SITE')]);
      await page.type('[name=magnitude]', '6');
      expect(await shown()).toEqual([id('SAME')]);
    });
  });
});

needing('ssh')('a release', () => {
  test.each(['every-writer', 'messy'])(
    'of the folder "%s" of 40073b6 verifies, and leaves that as it was',
    async (name) => {
      const [{ key, signers }, archive] = [newKey(), join(firstRelease(name), 'runs', name)];
      const before = digestsIn(archive);
      const { path } = await release(archive, { name: '1', key, out: folder() });
      expect(digestsIn(archive)).toEqual(before);
      expect((await verify(path, { signers })).verdicts.filter(({ outcome }) => outcome !== 'reproduced')).toEqual([]);
    },
  );

  test('warns of doubtful records until an analyst has decided', async () => {
    const home = folder({
      'doubt.mjs': DOUBT,
      'chain.yaml': 'plugins: [./doubt.mjs]\nsteps: [{ use: doubt }]\nwrite: [{ use: sac }]\n',
      'overrides.yaml':
        'overrides: [{ record: SEEN, decision: accept }, { record: HALF, channel: HNE, decision: accept }]',
      ...Object.fromEntries(
        ['SEEN', 'HALF'].flatMap((code, i) =>
          Object.entries(esmStation(code, {}, 3 * i)).map(([file, text]) => [`in/${file}`, text]),
        ),
      ),
    });
    groundline(['run', 'chain.yaml', 'in', '--out', 'archive', '--overrides', 'overrides.yaml', '--jobs', '1'], home);
    const { warnings } = await release(join(home, 'archive'), { name: '1', key: newKey().key, out: folder() });
    expect(warnings[0]).toBe(`1 doubtful recording not reviewed by an analyst: ${id('HALF')}`);
  });
});

describe('audit of a lone file of 40073b6', () => {
  test("tells the pipeline and hash in ESM's USER1", async () => {
    const run = join(firstRelease('every-writer'), 'runs/every-writer');
    const lone = join(folder(), 'lone.txt');
    copyFileSync(
      join(run, 'records', readdirSync(join(run, 'records')).find((file) => /DIS.*ASC$/.test(file)) ?? ''),
      lone,
    );
    const { pipeline, pipeline_hash } = JSON.parse(readFileSync(join(run, 'run.json'), 'utf8'));
    expect((await audit(lone)).header).toMatchObject({ pipeline: pipeline.name, hash: pipeline_hash });
  });
});
