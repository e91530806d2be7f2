import { expect, test } from 'vitest';
import { MODEL, PHI, syntheticRows, TAU, TRUTH } from '../../../bench/fit-table.mjs';
import { chiSquaredTail, fisherTail } from '../../../src/apps/fit/regression/distributions.js';
import { fitEquation } from '../../../src/apps/fit/regression/fit.js';
import { maximise } from '../../../src/apps/fit/regression/maximise.js';
import { seededRandom } from '../../../src/signal/random.js';
import { needing, python } from '../../support/needs.js';

const TERMS = { ...MODEL.terms, site_B: 'free', site_C: 'free' };

function observations(seed: number, rows: number, events: number, tau = TAU) {
  return syntheticRows(seededRandom(seed), rows, events, tau).map((row) => ({
    y: Math.log10(row.pga),
    m: row.mw - 5.5,
    distance_km: row.rjb,
    site: `site_${row.class}`,
    event: tau > 0 ? row.event : undefined,
  }));
}

test('the search finds the higher of two hills, and a maximum at an end', () => {
  const hills = (x: number) => Math.max(1 - (x - 1) ** 2, 2 - (x - 5.3) ** 2);
  expect(maximise(hills, [0, 1, 2, 4, 6, 9])).toBeCloseTo(5.3, 6);
  expect(maximise((x) => -x, [0, 1, 2])).toBe(0);
  expect(maximise((x) => x, [0, 1, 2])).toBe(2);
});

test.each([
  ['with a term for each event', TAU],
  ['by least squares', 0],
])('over 200 synthetic tables, errors are unbiased and as large as stated: %s', { timeout: 60_000 }, (_, tau) => {
  const fits = Array.from({ length: 200 }, (_, seed) => fitEquation(observations(seed, 600, 80, tau), TERMS));
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  const scores = Object.entries(TRUTH).map(([term, value]) =>
    fits.map(({ coefficients, standardErrors }) => (coefficients[term] - value) / standardErrors[term]),
  );
  // Four standard errors of a mean, and three of an RMS, of 200 normal scores.
  for (const z of scores) {
    expect(Math.abs(mean(z))).toBeLessThan(0.28);
    expect(Math.abs(Math.sqrt(mean(z.map((one) => one * one))) - 1)).toBeLessThan(0.15);
  }
  expect(Math.abs(mean(scores.flat().map((z) => Number(Math.abs(z) < 1.96))) - 0.95)).toBeLessThan(0.02);
  expect(mean(fits.map((fit) => fit.phi))).toBeCloseTo(PHI, 2);
  expect(Math.abs(mean(fits.map((fit) => fit.tau ?? 0)) - tau)).toBeLessThan(0.01);
});

test('a table without scatter gives its coefficients back, and says so', () => {
  const exact = observations(1, 60, 10, 0).map((one) => ({
    ...one,
    y: 2 + 0.5 * one.m - 1.2 * Math.log10(Math.hypot(one.distance_km, 9)),
  }));
  const { coefficients, doubts } = fitEquation(exact, { a: 'free', b: 'free', c: 'free', h: 'free' });
  Object.entries({ a: 2, b: 0.5, c: -1.2, h: 9 }).forEach(([term, value]) =>
    expect(coefficients[term]).toBeCloseTo(value, 4),
  );
  expect(doubts.join()).toMatch(/no scatter/);
});

test('an equation with every term fixed still splits the residuals', () => {
  const { tau, phi, standardErrors } = fitEquation(observations(2, 4000, 400), TRUTH);
  expect([tau, phi]).toEqual([expect.closeTo(TAU, 1.5), expect.closeTo(PHI, 1.7)]);
  expect(standardErrors).toEqual({});
});

needing('python')('against SciPy', () => {
  test('the tails of χ² and F', () => {
    const cases = [0.01, 0.7, 3, 9, 80].flatMap((x) => [1, 2, 5, 12].map((df) => [x, df, df === 2 ? 24_991 : 7 * df]));
    const expected = python(
      'from scipy import stats\nresult = [[stats.chi2.sf(x, a), stats.f.sf(x, a, b)] for x, a, b in given]',
      cases,
    );
    cases.forEach(([x, a, b], i) => {
      expect(chiSquaredTail(x, a) / expected[i][0]).toBeCloseTo(1, 7);
      expect(fisherTail(x, a, b) / expected[i][1]).toBeCloseTo(1, 6);
    });
  });

  test('a direct search with the full covariance matrix gives the same fit', { timeout: 60_000 }, () => {
    const rows = observations(5, 120, 20);
    const theirs = python(
      `import os; os.environ['OPENBLAS_NUM_THREADS'] = '1'
import numpy as np
from scipy import optimize
y, m, R, site, event = (np.array([row[key] for row in given]) for key in ['y', 'm', 'distance_km', 'site', 'event'])
same = event[:, None] == event
def design(h):
    r = np.hypot(R, h)
    return np.c_[m**0, m, m**2, np.log10(r), m * np.log10(r), r, site == 'site_B', site == 'site_C']
def solve(h, tau, phi):
    X, W = design(h), np.linalg.inv(tau**2 * same + phi**2 * np.eye(len(y)))
    beta = np.linalg.solve(X.T @ W @ X, X.T @ W @ y)
    e = y - X @ beta
    return (e @ W @ e - np.linalg.slogdet(W / (2 * np.pi))[1]) / 2, beta, W, e
h, tau, phi = optimize.minimize(lambda p: solve(*p)[0], [5, .2, .2], method='Nelder-Mead', options=dict(xatol=1e-7, fatol=1e-11)).x
cost, beta, W, e = solve(h, tau, phi)
J = np.insert(design(h), 6, (design(h + 1e-4) - design(h - 1e-4)) @ beta / 2e-4, axis=1)
errors = np.sqrt(np.diag(np.linalg.inv(J.T @ W @ J)) * len(y) / (len(y) - 9))
result = np.r_[np.insert(beta, 6, h), errors, tau, phi, -cost, (tau**2 * same @ W @ e)[:5]]`,
      rows,
    );
    const { coefficients, standardErrors, tau, phi, logLikelihood, between } = fitEquation(rows, TERMS);
    const ours = [coefficients, standardErrors, [tau, phi, logLikelihood], between.slice(0, 5)].flatMap(Object.values);
    expect(ours).toHaveLength(theirs.length);
    ours.forEach((value, i) => expect(value / theirs[i]).toBeCloseTo(1, 4));
  });
});
