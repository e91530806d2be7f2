import { mean, peak, taper, trapezoids } from '../../../signal/index.js';

/** Whether samples pile up at either extreme, flat or with the ripple that a digitiser's filter leaves on them. */
export function isClipped(acc: Float64Array): boolean {
  let [least, most, resolution] = [acc[0], acc[0], Infinity];
  for (let i = 1; i < acc.length; i++) {
    least = Math.min(least, acc[i]);
    most = Math.max(most, acc[i]);
    if (acc[i] !== acc[i - 1]) resolution = Math.min(resolution, Math.abs(acc[i] - acc[i - 1]));
  }
  const half = (most - least) / 2;
  // In a record of a few counts, equal peaks are a matter of chance.
  if (half < 200 * resolution) return false;
  return [least, most].some((extreme) => {
    let [flat, stairs, top, below, visits, inside] = [0, 0, 0, 0, 0, false];
    for (let i = 0; i < acc.length; i++) {
      const depth = Math.abs(acc[i] - extreme) / half;
      if (depth > 0.5) {
        inside = false;
        continue;
      }
      if (depth === 0) flat++;
      else if (acc[i] === acc[i - 1]) stairs++;
      if (depth < 0.03) top++;
      else if (depth < 0.06) below++;
      if (depth < 0.03 && !inside) visits++;
      inside = depth < 0.06 && (inside || depth < 0.03);
    }
    // A trace digitised from film is flat in many places.
    if (stairs > top) return false;
    // A smooth peak spends 2.4 times as long in the top band as in the next.
    return (flat >= 3 && 2 * flat > top) || (visits >= 4 && top >= 10 && top > 4 * below);
  });
}

/** Whether the double integral comes back to zero and stays there, as no unfiltered accelerometer's does. */
export function endsAtZero(acc: Float64Array): boolean {
  const dis = trapezoids(trapezoids(acc, 1), 1);
  const fifth = Math.floor(dis.length / 5);
  return [dis.subarray(-2 * fifth, -fifth), dis.subarray(-fifth)].every(
    (part) => Math.abs(2 * mean(taper(part, fifth >> 1, fifth >> 1))) < 0.01 * peak(dis),
  );
}
