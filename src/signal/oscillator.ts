import { expect } from './expect.js';
import { Oscillator, partsFor, remainders, requireFinite, subdivide, type Remainder } from './nigam-jennings.js';
import { Bank, LANES } from './oscillator-bank.js';
import { peak } from './statistics.js';

/** Steps between two looks at the oscillators. */
const BLOCK = 256;

/** Relative displacement, relative velocity and absolute acceleration: the peak of each, at each period. */
export interface ResponseSpectrum {
  readonly sd: Float64Array;
  readonly sv: Float64Array;
  readonly sa: Float64Array;
}

/**
 * The peaks of oscillators that start at rest, and ring on for one period after the record. Period 0 is rigid.
 * `substeps` also looks between the samples, at periods under ten steps.
 */
export function responseSpectrum(
  acc: Float64Array,
  dt_s: number,
  periods_s: ArrayLike<number>,
  damping: number,
  substeps = false,
): ResponseSpectrum {
  expect.samples({ acc });
  expect.positive({ dt_s });
  expect.oscillators(periods_s, damping);
  requireFinite(acc);
  const [sd, sv, sa] = [0, 1, 2].map(() => new Float64Array(periods_s.length));
  for (let k = 0; k < periods_s.length; k++) if (periods_s[k] === 0) sa[k] = peak(acc);
  for (const [parts, indices] of byParts(periods_s, dt_s, substeps)) {
    const step_s = dt_s / parts;
    const count = acc.length * parts;
    const bank = new Bank(count + 1);
    const samples = subdivide(acc, parts);
    const left = remainders(samples, step_s, BLOCK);
    bank.room.set(samples);
    bank.room[count] = 0;
    for (let first = 0; first < indices.length; first += LANES) {
      const group = indices.slice(first, first + LANES);
      const lanes = group.map((k) => new Oscillator(periods_s[k], damping));
      bank.load(lanes, step_s, true);
      const isOver = trackWhileRising(bank, lanes, left, count);
      lanes.forEach((oscillator, lane) => {
        const peaks = bank.peaks(lane);
        if (!isOver)
          oscillator.vibrateFreely(bank.x(lane), bank.v(lane), step_s, (x, v) => {
            peaks[0] = Math.max(peaks[0], Math.abs(x));
            peaks[1] = Math.max(peaks[1], Math.abs(v));
            peaks[2] = Math.max(peaks[2], Math.abs(x + oscillator.lead_s * v));
          });
        const k = group[lane];
        [sd[k], sv[k], sa[k]] = [peaks[0], peaks[1], peaks[2] * oscillator.omega ** 2];
      });
    }
  }
  return { sd, sv, sa };
}

/** Most of a record is coda, which provably cannot raise a peak. Returns whether free vibration cannot either. */
function trackWhileRising(
  bank: Bank,
  lanes: readonly Oscillator[],
  left: readonly Remainder[],
  count: number,
): boolean {
  for (let block = 0; !areFinal(bank, lanes, left[block]); block++) {
    if (block * BLOCK >= count) return false;
    bank.trackPeaks(block * BLOCK, Math.min(count, (block + 1) * BLOCK));
  }
  return true;
}

function areFinal(bank: Bank, lanes: readonly Oscillator[], left: Remainder): boolean {
  for (let lane = 0; lane < lanes.length; lane++) {
    const least = Math.min(bank.peak(lane, 0), bank.peak(lane, 1) / lanes[lane].omega, bank.peak(lane, 2));
    if (lanes[lane].reach(bank.x(lane), bank.v(lane), left) > least) return false;
  }
  return true;
}

/** The indices of the periods above 0, by the number of parts that a step is split into for them. */
export function byParts(periods_s: ArrayLike<number>, dt_s: number, substeps: boolean): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let k = 0; k < periods_s.length; k++) {
    if (periods_s[k] === 0) continue;
    const parts = substeps ? partsFor(periods_s[k], dt_s) : 1;
    if (!groups.has(parts)) groups.set(parts, []);
    groups.get(parts)?.push(k);
  }
  return groups;
}
