import { numberIn, type Digest } from './digest.js';
import { Moments } from './moments.js';
import { Groups, type Statistics } from './tables.js';

type Key = [branch: string, direction: string, period_s: number, against: string, offsets: string];

/** PGD and PD are set against SD on the same components: all of them, and those whose offset is not small. */
export function sdCorrelation(digests: Iterable<Digest>, periods_s: readonly number[], small_cm: number): Statistics {
  const groups = new Groups<Key, { plain: Moments; logs: Moments }>(() => ({
    plain: new Moments(),
    logs: new Moments(),
  }));
  for (const { branches } of digests) {
    for (const { name, rows } of branches) {
      for (const { cells, direction = '', sd_cm } of rows) {
        const sets = Math.abs(numberIn(cells, 'pd_cm')) > small_cm ? ['all', 'large'] : ['all'];
        for (const against of ['pgd', 'pd']) {
          const size_cm = Math.abs(numberIn(cells, `${against}_cm`));
          for (const period_s of periods_s.filter((period_s) => size_cm > 0 && sd_cm[period_s] > 0)) {
            for (const set of sets) {
              const { plain, logs } = groups.at([name, direction, period_s, against, set]);
              plain.add(sd_cm[period_s], size_cm);
              logs.add(Math.log(sd_cm[period_s]), Math.log(size_cm));
            }
          }
        }
      }
    }
  }
  const lines = groups.sorted().map(([[branch, direction, period_s, against, offsets], { plain, logs }]) => ({
    ...{ branch, direction, period_s, against, offsets },
    ...{ count: plain.count, r: plain.correlation, r_ln: logs.correlation },
  }));
  return [['branch', 'direction', 'period_s', 'against', 'offsets', 'count', 'r', 'r_ln'], lines];
}
