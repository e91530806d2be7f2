const GOLDEN = (3 - Math.sqrt(5)) / 2;
const TOLERANCE = 1e-6;

/**
 * Where `f` is greatest between the ends of a rising grid. The grid finds the highest hill, and Brent's (1973) method
 * its top. Where `f` has no value, it returns -Infinity.
 */
export function maximise(f: (x: number) => number, grid: readonly number[]): number {
  const values = grid.map((x) => f(x));
  const top = values.indexOf(Math.max(...values));
  const [left, right] = [Math.max(0, top - 1), Math.min(grid.length - 1, top + 1)];
  const at = (i: number) => ({ x: grid[i], y: values[i] });
  let [low, high] = [grid[left], grid[right]];
  let [best, second, third] = [at(top), at(left), at(right)];
  const least = TOLERANCE * (high - low);
  let [step, stepBefore] = [0, 0];

  while (Math.max(best.x - low, high - best.x) > 2 * least) {
    const [p, q] = [(best.x - second.x) * (best.y - third.y), (best.x - third.x) * (best.y - second.y)];
    const toVertex = ((best.x - third.x) * q - (best.x - second.x) * p) / (2 * (p - q));
    const room = best.x < (low + high) / 2 ? high - best.x : low - best.x;
    const isInside = best.x + toVertex > low + least && best.x + toVertex < high - least;
    [stepBefore, step] =
      isInside && Math.abs(toVertex) < Math.abs(stepBefore) / 2 ? [step, toVertex] : [room, GOLDEN * room];
    const x = best.x + (Math.abs(step) < least ? least * Math.sign(room) : step);
    const tried = { x, y: f(x) };
    if (tried.y > best.y) {
      [low, high] = x < best.x ? [low, best.x] : [best.x, high];
      [best, second, third] = [tried, best, second];
    } else {
      [low, high] = x < best.x ? [x, high] : [low, x];
      if (tried.y >= second.y || second.x === best.x) [second, third] = [tried, second];
      else if (tried.y >= third.y || third.x === best.x) third = tried;
    }
  }
  return best.x;
}
