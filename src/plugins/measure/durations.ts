import type { Component } from '../../core/api.js';
import { trapezoids } from '../../signal/index.js';
import type { Measures } from './combinations.js';

/** The energy is cut into steps of 5%, and 14 of them make the 70% that lie between 5% and 75%. */
const STEPS = { all: 20, sorted: 14 };

/** The time from 5% to 75% of ∫a² dt, and the sorted duration: the least time that any 14 of its 20 steps take. */
export function durationMeasures({ acc, dt_s }: Component): Measures {
  const energy = trapezoids(
    acc.map((value) => value * value),
    dt_s,
  );
  const total = energy[energy.length - 1];
  let i = 1;
  const times_s = Array.from({ length: STEPS.all + 1 }, (_, step) => {
    const level = (step / STEPS.all) * total;
    while (i < energy.length - 1 && (energy[i] < level || energy[i] === 0)) i++;
    return (i - 1 + (level - energy[i - 1]) / (energy[i] - energy[i - 1])) * dt_s;
  });
  const spans_s = times_s.slice(1).map((time_s, step) => time_s - times_s[step]);
  const shortest_s = spans_s.sort((a, b) => a - b).slice(0, STEPS.sorted);
  const t75_s = times_s[1 + STEPS.sorted];
  return {
    t75_s: [t75_s, 's'],
    significant_duration_5_75_s: [t75_s - times_s[1], 's'],
    sorted_duration_s: [shortest_s.reduce((sum, span_s) => sum + span_s), 's'],
  };
}
