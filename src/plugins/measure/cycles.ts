/** The peak of the half-cycle of this rank, 1 being the largest (Nuttli 1979). Undefined when there are too few. */
export function sustainedPeak(samples: Float64Array, rank: number): number | undefined {
  const highest = new Float64Array(rank);
  let most = 0;
  let sign = 0;
  for (let i = 0; i <= samples.length; i++) {
    const value = i < samples.length ? samples[i] : -sign;
    if (value * sign < 0) {
      let place = rank - 1;
      if (most > highest[place]) {
        for (; place > 0 && highest[place - 1] < most; place--) highest[place] = highest[place - 1];
        highest[place] = most;
      }
      most = 0;
    }
    if (Math.abs(value) > most) {
      most = Math.abs(value);
      sign = value > 0 ? 1 : -1;
    }
  }
  return highest[rank - 1] || undefined;
}

/** The steps from the first sample that reaches the level to the last; 0 when none does (Bolt 1969). */
export function bracketedSteps(samples: Float64Array, level: number): number {
  let [first, last] = [0, samples.length - 1];
  while (first < last && Math.abs(samples[first]) < level) first++;
  while (last > first && Math.abs(samples[last]) < level) last--;
  return last - first;
}
