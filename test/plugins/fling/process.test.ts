import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { scatter } from '../../../src/plugins/fling/model/kernels.js';
import { release } from '../../../src/plugins/fling/model/machine.js';
import { Process } from '../../../src/plugins/fling/model/process.js';
import { seededRandom } from '../../../src/signal/random.js';

const COUNT = 13;

test.each([undefined, { offset: 2, sigma: 0.3 }])('agrees with the textbook formulas, given %o', (constraint) => {
  const random = seededRandom(7);
  const shape = (ground: boolean) =>
    Array.from({ length: COUNT + 1 }, (_, i) => (ground || i < COUNT ? random.normal() : 0));
  const terms = [20, 20, 1, 1, 1].map((rank, t) => ({
    ground: t % 2 === 0,
    variance: 0.5 + t,
    shapes: Array.from({ length: rank }, () => shape(t % 2 === 0)),
  }));
  const observed = Float64Array.from(shape(true).slice(1));
  const asked = [COUNT, 4];
  const spreads = terms.slice(0, 2).map(({ ground, shapes }) => ({ ground, covariance: scatter(shapes) }));

  release();
  const process = new Process(observed, spreads, terms.slice(2), asked, constraint);
  process.variances.set(terms.map(({ variance }) => variance));
  process.setShape(0, terms[2].shapes[0]);
  process.factorize();
  process.setShape(1, terms[3].shapes[0]);
  process.setShape(2, terms[4].shapes[0]);

  const covarianceOf = (chosen: typeof terms) =>
    chosen
      .map(({ shapes, variance }) =>
        new Matrix(shapes)
          .transpose()
          .mmul(new Matrix(shapes))
          .mul(variance / shapes.length),
      )
      .reduce((sum, one) => sum.add(one));
  const values = Matrix.columnVector(constraint ? [...observed, constraint.offset] : [...observed]);
  const rows = [...Array(values.rows).keys()];
  const ground = covarianceOf(terms.filter((term) => term.ground));
  const all = covarianceOf(terms).selection(rows, rows).clone();
  if (constraint) all.set(COUNT, COUNT, all.get(COUNT, COUNT) + constraint.sigma ** 2);
  const cholesky = new CholeskyDecomposition(all.add(all.transpose()).div(2));
  const logDet = cholesky.lowerTriangularMatrix.diag().reduce((sum, value) => sum + Math.log(value), 0);

  expect(process.likelihood()).toBeCloseTo(-logDet - values.dot(cholesky.solve(values)) / 2, 8);
  asked.forEach((point, index) => {
    const link = ground.selection(rows, [point]).clone();
    const { mean, variance } = process.predict(index);
    expect(mean).toBeCloseTo(link.dot(cholesky.solve(values)), 8);
    expect(variance).toBeCloseTo(ground.get(point, point) - link.dot(cholesky.solve(link)), 8);
  });
});
