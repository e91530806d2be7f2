import { expect } from './expect.js';
import { MAX_FREE_STEPS, Oscillator, requireFinite, subdivide } from './nigam-jennings.js';
import { Bank, LANES } from './oscillator-bank.js';
import { byParts } from './oscillator.js';
import { BOX, interleave, rotatedPeaks } from './rotated-peaks.js';

/**
 * For each period, the oscillator's peak at each of the 180 angles. The oscillator is linear, so its two responses
 * are rotated and not the records, which must be simultaneous and perpendicular.
 */
export function rotatedSpectrum(
  [x, y]: readonly [Float64Array, Float64Array],
  dt_s: number,
  periods_s: ArrayLike<number>,
  damping: number,
  quantity: 'sa' | 'psa' | 'psv',
  substeps = false,
): Float64Array[] {
  expect.pair(x, y);
  expect.positive({ dt_s });
  expect.oscillators(periods_s, damping);
  expect.oneOf({ quantity }, 'sa', 'psa', 'psv');
  for (const acc of [x, y]) requireFinite(acc);
  const spectrum = new Array<Float64Array>(periods_s.length);
  for (let k = 0; k < periods_s.length; k++)
    if (periods_s[k] === 0) spectrum[k] = rotatedPeaks(interleave(x, y)).map((pga) => (quantity === 'psv' ? 0 : pga));
  for (const [parts, indices] of byParts(periods_s, dt_s, substeps)) {
    const step_s = dt_s / parts;
    const count = x.length * parts;
    const span = 2 * (count + MAX_FREE_STEPS);
    const bank = new Bank(3 * span);
    const records = [subdivide(x, parts), subdivide(y, parts)];
    interleave(records[0], records[1], bank.room).fill(0, 2 * count, 2 * count + 2);
    const boxes = [0, 1].map(() => new Float64Array(2 * Math.floor(count / BOX)));
    for (let first = 0; first < indices.length; first += 2) {
      const group = indices.slice(first, first + 2);
      const oscillators = group.map((k) => new Oscillator(periods_s[k], damping));
      bank.load(
        oscillators.flatMap((one) => [one, one]),
        step_s,
        quantity === 'sa',
      );
      trace(bank, count, span, boxes);
      oscillators.forEach((oscillator, i) => {
        const path = bank.room.subarray((i + 1) * span, (i + 2) * span);
        const lead_s = quantity === 'sa' ? oscillator.lead_s : 0;
        let end = 0;
        for (const axis of [0, 1]) {
          end = 2 * count;
          oscillator.vibrateFreely(bank.x(2 * i + axis), bank.v(2 * i + axis), step_s, (x, v) => {
            path[end + axis] = x + lead_s * v;
            end += 2;
          });
        }
        const scale = oscillator.omega ** (quantity === 'psv' ? 1 : 2);
        const peaks = rotatedPeaks(path.subarray(0, end), boxes[i]);
        for (let angle = 0; angle < peaks.length; angle++) peaks[angle] *= scale;
        spectrum[group[i]] = peaks;
      });
    }
  }
  return spectrum;
}

/** Writes the two oscillators' paths at `span` and at twice that, and the peaks of each run to their `boxes`. */
function trace(bank: Bank, count: number, span: number, boxes: readonly Float64Array[]): void {
  for (let from = 0, box = 0; from < count; from += BOX, box += 2) {
    bank.tracePaths(from, Math.min(count, from + BOX), span + 2 * from, 2 * span + 2 * from);
    // A last, short run shares its box with the free vibration, so it gets none.
    if (box < boxes[0].length)
      for (let lane = 0; lane < LANES; lane++) boxes[lane >> 1][box + (lane & 1)] = bank.peak(lane, 0);
  }
}
