import type { Spectrum } from '../../../core/api.js';
import { peakPreserving } from '../charts/thin.js';
import { DATA_VERSION, type Line, type Packed, type Points, type SpectrumView } from './data.js';

const SPECTRUM_POINTS = 600;

const packed = (type: string, { buffer }: Uint8Array | Uint32Array | Float32Array): Packed =>
  type + Buffer.from(buffer).toString('base64');

/** How much of a trace is kept. */
export interface Detail {
  /** About this many, were it all thinned. */
  readonly points: number;
  /** Between these times, every sample. */
  readonly whole_s?: readonly [number, number];
}

/** Each point is a real sample at its real time, in single precision. */
export function lineOf(
  samples: Float64Array,
  start_s: number,
  dt_s: number,
  { points, whole_s = [0, 0] }: Detail,
): Line {
  const { length } = samples;
  const [first, end] = whole_s.map((time_s) => Math.min(length, Math.max(0, Math.ceil((time_s - start_s) / dt_s))));
  const parts = [
    [0, first],
    [first, end],
    [end, length],
  ].map(([from, to], i) => ({
    from,
    kept: peakPreserving(samples.subarray(from, to), i === 1 ? Infinity : Math.max(2, (points * (to - from)) / length)),
  }));
  const count = parts.reduce((sum, { kept }) => sum + kept.length, 0);
  const [steps, values] = [new Uint32Array(count), new Float32Array(count)];
  let [k, previous, longest] = [0, 0, 0];
  for (const { from, kept } of parts) {
    for (let i = 0; i < kept.length; i++, k++) {
      steps[k] = from + kept[i] - previous;
      previous += steps[k];
      values[k] = samples[previous];
      if (steps[k] > longest) longest = steps[k];
    }
  }
  const gaps = longest < 256 ? packed('B', new Uint8Array(steps)) : packed('I', steps);
  return { start_s, dt_s, steps: gaps, values: packed('f', values) };
}

export function pointsOf(x: Float64Array, y: Float64Array): Points {
  return { x: packed('f', new Float32Array(x)), y: packed('f', new Float32Array(y)) };
}

/** A long spectrum keeps the lowest and highest ordinate of each stretch of its logarithmic axis. */
export function spectrumView({ quantity, axis, unit, damping, abscissae, values }: Spectrum): SpectrumView {
  const about = { quantity, axis, unit, damping };
  if (values.length <= SPECTRUM_POINTS) return { ...about, ...pointsOf(abscissae, values) };
  const growth = values.length ** (2 / SPECTRUM_POINTS);
  const kept: number[] = [];
  for (let start = 0, end = 1; start < values.length; start = end, end = Math.ceil(end * growth))
    for (const i of peakPreserving(values.subarray(start, end), 2)) kept.push(start + i);
  const pick = (column: Float64Array) => new Float64Array(kept.map((i) => column[i]));
  return { ...about, ...pointsOf(pick(abscissae), pick(values)) };
}

/** A page opened from disk may not fetch, but it may run a script. This one hands its data to its own element. */
export function* dataScript(json: Iterable<string>): Iterable<string> {
  yield `document.currentScript.groundline = { version: ${DATA_VERSION}, data: `;
  yield* json;
  yield ' };\n';
}

export function* jsonArray<T>(items: Iterable<T>, pick: (item: T) => unknown): Iterable<string> {
  let text = '[';
  for (const item of items) {
    const picked = pick(item);
    if (picked !== undefined) text += `${JSON.stringify(picked)},\n`;
    if (text.length < 2 ** 16) continue;
    yield text;
    text = '';
  }
  yield `${text}]`;
}
