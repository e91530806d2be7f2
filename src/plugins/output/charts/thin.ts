/**
 * The indices of at most about `most` samples that draw the same outline as all of them: both ends, and the lowest
 * and the highest of each run. A run with a gap (NaN) keeps a sample of that too, so that the gap shows.
 */
export function peakPreserving(samples: Float64Array, most: number): Uint32Array {
  const n = samples.length;
  if (n <= most) return everyIndex(n);
  const run = Math.ceil((2 * n) / most);
  const kept = new Uint32Array(Math.min(n, 3 * Math.ceil(n / run) + 2));
  let count = Math.min(1, n);
  const keep = (i: number) => {
    if (i > kept[count - 1]) kept[count++] = i;
  };
  for (let start = 0; start < n; start += run) {
    const end = Math.min(n, start + run);
    let low = Infinity;
    let high = -Infinity;
    let lowAt = start;
    let highAt = start;
    let gapAt = -1;
    for (let i = start; i < end; i++) {
      const sample = samples[i];
      if (sample >= low && sample <= high) continue;
      if (sample < low) {
        low = sample;
        lowAt = i;
      }
      if (sample > high) {
        high = sample;
        highAt = i;
      }
      if (Number.isNaN(sample)) gapAt = i;
    }
    const first = Math.min(lowAt, highAt);
    const second = Math.max(lowAt, highAt);
    if (gapAt < first) keep(gapAt);
    keep(first);
    if (gapAt < second) keep(gapAt);
    keep(second);
    keep(gapAt);
  }
  keep(n - 1);
  return kept.subarray(0, count);
}

function everyIndex(count: number): Uint32Array {
  const all = new Uint32Array(count);
  for (let i = 0; i < count; i++) all[i] = i;
  return all;
}
