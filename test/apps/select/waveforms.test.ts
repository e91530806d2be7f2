import { execFileSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { audit, select, verify } from '../../../src/index.js';
import { runFiles } from '../../support/engine.js';
import { data, folder, readCsv, ROOT } from '../../support/files.js';
import { needing, OPENSEES_PYTHON, python } from '../../support/needs.js';

needing('data')('a set from an archive', () => {
  const out = join(folder(), 'a set [1]');
  const file = (part: string, ending: string) => {
    const records = join(out, part, 'records');
    return join(
      records,
      readdirSync(records).find((name) => /AQK\.\.HNN.*ACC/.test(name) && name.endsWith(ending)),
    );
  };
  const isOurs = ({ station, channel }) => station === 'AQK' && channel === 'HNN';
  let offset_cm: number;
  let again: () => Promise<unknown>;
  let flatfile: string;

  beforeAll(async () => {
    const inputs = ['AQG', 'AQK', 'AQV'].map((station) => data('laquila-2009', station));
    const archive = await runFiles('fling', inputs, { write: ['asdf', 'flatfile'] });
    const target = join(folder({ 't.yaml': '{ code: EC8, type: 1, ground: A, ag_g: 0.5 }' }), 't.yaml');
    const options = { target, out, count: 3, where: ['pga_cm_s2>100'], withoutFling: true };
    const { set, warnings } = await select(archive.out, options);
    [again, flatfile] = [() => select(archive.out, options), join(archive.out, 'flatfile.csv')];
    expect(warnings.join()).toMatch(/scales the fault's slip.*AQK/);
    offset_cm = +archive.rows.find(isOurs).pd_cm * set.records.find(({ station }) => station === 'AQK').scale;
    expect(Math.abs(offset_cm)).toBeGreaterThan(5);
  }, 120_000);

  it('integrates to the scaled offset, and to none without its fling', () => {
    const [kept, removed] = ['scaled', 'without-fling'].map((part) => {
      const acc = readFileSync(file(part, '.txt'), 'utf8').trim().split('\n').map(Number);
      const integral = (y: number[], sum = 0) => y.map((v, i) => (sum += i && 0.0025 * (v + y[i - 1])));
      const tail = integral(integral(acc)).slice(-acc.length / 10);
      return tail.reduce((sum, value) => sum + value) / tail.length / offset_cm;
    });
    expect(kept).toBeCloseTo(1, 1);
    expect(removed).toBeCloseTo(0, 1);
  });

  it('keeps its PGA when the fling is taken out', () => {
    const [kept, removed] = ['scaled', 'without-fling'].map((part) => readCsv(join(out, part, 'components.csv')));
    kept.forEach(({ pga_cm_s2 }, i) => expect(+removed[i].pga_cm_s2 / +pga_cm_s2).toBeCloseTo(1, 1));
  });

  it("is not replaced over a user's file, nor from an edited table", async () => {
    writeFileSync(join(out, 'scaled/model.tcl'), 'mine');
    await expect(again()).rejects.toThrow(/model.tcl would be lost/);
    rmSync(join(out, 'scaled/model.tcl'));
    appendFileSync(flatfile, '\n');
    await expect(again()).rejects.toThrow(/has changed since its run wrote it/);
  });

  it('gives that offset to the pipeline measure', async () => {
    const { rows } = await runFiles('measure', [file('scaled', '.AT2')], { write: [] });
    expect(+rows[0].pd_cm / offset_cm).toBeCloseTo(1, 1);
  });

  it('verifies, and leads back to the raw files', async () => {
    expect((await verify(file('scaled', '.AT2'))).outcome).toBe('reproduced');
    const { trail } = await audit(file('scaled', '.txt'));
    expect(trail.steps[0].plugin).toBe('scale');
    expect(trail.earlier[0].inputs.map(({ name }) => name)).toContain('IT.AQK..HNN.D.IT-2009-0009.ACC.CV.ASC');
  });

  needing('opensees')('in OpenSees', () => {
    let ours: (name: string) => number;
    beforeAll(async () => {
      const steps = [
        { use: 'inelastic-spectra', with: { periods: [1], strength: [4], ductility: [], hardening: 0.05 } },
      ];
      const run = await runFiles(steps, [file('scaled', '.AT2')], { set: ['read.select=processed'] });
      ours = (name) => Number(readCsv(join(run.out, 'components.csv'))[0][`inelastic_r4_${name}`]);
    });
    const yield_cm = () => ours('yield_t1_000_cm_s2') / (2 * Math.PI) ** 2;

    it('gives our displacements through the Python snippet', () => {
      const script = `import os, runpy
sys.path.insert(0, given["support"]); sys.dont_write_bytecode = True; os.chdir(given["scratch"])
from oscillator import respond
apply_motion = runpy.run_path(given["snippet"])["apply_motion"]
result = respond(lambda ops: apply_motion(ops, 1, 1, 1), 1.0, given["yield_cm"], 0.05, 2)`;
      const given = { support: join(ROOT, 'test/support'), scratch: folder(), snippet: file('scaled', '.py') };
      const [peak_cm, last_cm] = python(script, { ...given, yield_cm: yield_cm() }, OPENSEES_PYTHON);
      expect(Math.abs(ours('peak_t1_000_cm') / peak_cm - 1)).toBeLessThan(0.005);
      expect(Math.abs(ours('residual_t1_000_cm') - last_cm) / peak_cm).toBeLessThan(0.005);
    });

    it('and through the Tcl snippet, in metres', () => {
      const [at, k] = [folder(), (2 * Math.PI) ** 2];
      const model = `model basic -ndm 1 -ndf 1; node 1 0; node 2 0 -mass 1; fix 1 1
        uniaxialMaterial Steel01 1 ${(k * yield_cm()) / 100} ${k} 0.05; element zeroLength 1 1 2 -mat 1 -dir 1
        rayleigh ${0.2 * Math.PI} 0 0 0
        source {${file('scaled', '.tcl')}}
        lassign [apply_motion 1 1 0.01] steps dt
        constraints Plain; numberer Plain; system FullGeneral; test NormDispIncr 1e-12 50; algorithm Newton
        integrator Newmark 0.5 0.25; analysis Transient; analyze [expr 2 * $steps] [expr $dt / 2]
        set out [open last.txt w]; puts $out [nodeDisp 2 1]; close $out\n`;
      writeFileSync(join(at, 'model.tcl'), model);
      execFileSync(join(dirname(OPENSEES_PYTHON), 'OpenSees'), ['model.tcl'], { cwd: at, stdio: 'pipe' });
      const last_cm = 100 * Number(readFileSync(join(at, 'last.txt'), 'utf8'));
      expect(Math.abs(ours('residual_t1_000_cm') - last_cm) / ours('peak_t1_000_cm')).toBeLessThan(0.005);
    });
  });
});
