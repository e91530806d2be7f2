// AssemblyScript: the inner loop of ../bilinear.ts, which lays out the memory. Arguments are byte addresses.
// Four vectors of two oscillators advance side by side, so that each one's arithmetic fills the others' waits.

const VECTOR: usize = 144;
const KEEP: usize = 0;
const LOAD: usize = 16;
const SPRING: usize = 32;
const SLACK: usize = 48;
const YIELD: usize = 64;
const U: usize = 80;
const STRIDE: usize = 96;
const PLASTIC: usize = 112;
const PEAK: usize = 128;

// A class, because TypeScript's tools allow the decorator on methods alone.
class Step {
  /** One step of central differences. The stride is the change of displacement in a step. */
  @inline
  static take(at: usize, acc: v128): void {
    const was = v128.load(at + U);
    const push = f64x2.sub(
      f64x2.mul(v128.load(at + KEEP), v128.load(at + STRIDE)),
      f64x2.mul(v128.load(at + LOAD), acc),
    );
    const force = f64x2.sub(
      f64x2.mul(v128.load(at + SPRING), was),
      f64x2.mul(v128.load(at + SLACK), v128.load(at + PLASTIC)),
    );
    const stride = f64x2.sub(push, force);
    const u = f64x2.add(was, stride);
    const room = v128.load(at + YIELD);
    v128.store(at + PLASTIC, f64x2.pmin(f64x2.pmax(v128.load(at + PLASTIC), f64x2.sub(u, room)), f64x2.add(u, room)));
    v128.store(at + U, u);
    v128.store(at + STRIDE, stride);
    v128.store(at + PEAK, f64x2.pmax(v128.load(at + PEAK), f64x2.abs(u)));
  }
}

/** Goes from the sample at `from` to the one at `to`, in `parts` steps a sample. */
export function respond(from: usize, to: usize, parts: i32, share: f64): void {
  for (let at = from; at < to; at += 8) {
    let acc = v128.load64_splat(at);
    const rise = f64x2.mul(f64x2.sub(v128.load64_splat(at, 8), acc), f64x2.splat(share));
    for (let part = 0; part < parts; part++) {
      Step.take(0, acc);
      Step.take(VECTOR, acc);
      Step.take(2 * VECTOR, acc);
      Step.take(3 * VECTOR, acc);
      acc = f64x2.add(acc, rise);
    }
  }
}
