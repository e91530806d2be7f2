import { figureOf } from './svg.js';

/** Text is not measured, so this is generous for letters of 11 px. */
export const textWidth = (text: string): number => 7 * text.length;
export const tickText = (value: number): string => figureOf(value, 12);

const DIGITS = [[1, 2, 3, 4, 5, 6, 7, 8, 9], [1, 2, 5], [1, 3], [1]];
/** The least distance between the ticks of a linear axis, in pixels. */
const PITCH = { x: 44, y: 18 };

/** As many round values as an axis has room for, so that their labels never touch. */
export function ticksOf([low, high]: readonly number[], length_px: number, way: 'x' | 'y', log = false): number[] {
  if (!(high > low) || !Number.isFinite(high - low) || (log && low <= 0)) return [];
  const place = (value: number) =>
    length_px * (log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low));
  const room = (a: number, b: number) => (way === 'y' ? 15 : (textWidth(tickText(a)) + textWidth(tickText(b))) / 2 + 8);
  const fits = (ticks: number[]) =>
    ticks.every((tick, i) => i === 0 || place(tick) - place(ticks[i - 1]) >= room(ticks[i - 1], tick));
  // An axis that spans too little to hold two of the usual ticks gets even ones.
  const usual = log ? logarithmic(low, high).find(fits) : undefined;
  if (usual && usual.length > 1) return usual;
  return even(low, high, ((high - low) * PITCH[way]) / length_px).find(fits) ?? [];
}

/** Sets of ticks, the densest first. */
function logarithmic(low: number, high: number): number[][] {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => first + i);
  const at = (digits: number[], every = 1) =>
    powers
      .filter((power) => power % every === 0)
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((tick) => tick >= low * 0.9999 && tick <= high * 1.0001);
  return [...DIGITS.map((digits) => at(digits)), ...[2, 3, 5, 10].map((every) => at([1], every))];
}

function even(low: number, high: number, leastStep: number): number[][] {
  const unit = 10 ** Math.floor(Math.log10(leastStep));
  const steps = [1, 2, 5, 10, 20, 50, 100].map((digit) => digit * unit).filter((step) => step >= leastStep);
  return steps.map((step) => {
    const first = Math.ceil(low / step - 1e-9);
    const length = Math.floor(high / step + 1e-9) - first + 1;
    return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
  });
}
