// The inner loops of the fling model. Matrices are stored by columns of `rows` float64 values, a multiple of 8.
// Arguments of type usize are addresses.

/** The first `columns` columns of the Cholesky factor of Σ weights[t]·matrices[t]. */
export function factorize(rows: i32, columns: i32, count: i32, weights: usize, matrices: usize, factor: usize): void {
  const stride: usize = rows * 8;
  for (let j = 0; j < columns; j++) {
    const column = factor + j * stride;
    const top: usize = (j & ~7) * 8;
    for (let row = top; row < stride; row += 64) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let t = 0, at = matrices + j * stride + row; t < count; t++, at += columns * stride) {
        const weight = v128.load64_splat(weights + t * 8);
        a = f64x2.add(a, f64x2.mul(weight, v128.load(at)));
        b = f64x2.add(b, f64x2.mul(weight, v128.load(at, 16)));
        c = f64x2.add(c, f64x2.mul(weight, v128.load(at, 32)));
        d = f64x2.add(d, f64x2.mul(weight, v128.load(at, 48)));
      }
      for (let from = factor + j * 8, at = factor + row; at < column; from += stride, at += stride) {
        const weight = v128.load64_splat(from);
        a = f64x2.sub(a, f64x2.mul(weight, v128.load(at)));
        b = f64x2.sub(b, f64x2.mul(weight, v128.load(at, 16)));
        c = f64x2.sub(c, f64x2.mul(weight, v128.load(at, 32)));
        d = f64x2.sub(d, f64x2.mul(weight, v128.load(at, 48)));
      }
      v128.store(column + row, a);
      v128.store(column + row, b, 16);
      v128.store(column + row, c, 32);
      v128.store(column + row, d, 48);
    }
    const scale = f64x2.splat(1 / Math.sqrt(load<f64>(column + j * 8)));
    for (let at = column + top; at < column + stride; at += 16) v128.store(at, f64x2.mul(scale, v128.load(at)));
  }
}

/** Solves factor·x = b, and makes x the factor's row `row`. It uses up b, which needs one spare value at its end. */
export function whiten(rows: i32, columns: i32, factor: usize, b: usize, row: i32): void {
  for (let j = 0, column = factor; j < columns; j++, column += rows * 8) {
    const x = load<f64>(b + j * 8) / load<f64>(column + j * 8);
    const weight = f64x2.splat(x);
    for (let at: usize = ((j + 1) & ~1) * 8; x !== 0 && at < <usize>columns * 8; at += 16)
      v128.store(b + at, f64x2.sub(v128.load(b + at), f64x2.mul(weight, v128.load(column + at))));
    store<f64>(column + row * 8, x);
  }
}

/** The dot products of the factor's row `row` with the 8 rows from `first` on. */
export function dots(rows: i32, columns: i32, factor: usize, row: i32, first: i32, into: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let j = 0, column = factor; j < columns; j++, column += rows * 8) {
    const weight = v128.load64_splat(column + row * 8);
    const at = column + first * 8;
    a = f64x2.add(a, f64x2.mul(weight, v128.load(at)));
    b = f64x2.add(b, f64x2.mul(weight, v128.load(at, 16)));
    c = f64x2.add(c, f64x2.mul(weight, v128.load(at, 32)));
    d = f64x2.add(d, f64x2.mul(weight, v128.load(at, 48)));
  }
  v128.store(into, a);
  v128.store(into, b, 16);
  v128.store(into, c, 32);
  v128.store(into, d, 48);
}
