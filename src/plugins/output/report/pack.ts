import type { Spectrum } from '../../../core/api.js';
import { peakPreserving } from '../charts/thin.js';
import { DATA_VERSION, GAP, type Line, type Packed, type Points, type SpectrumView } from './data.js';

const SPECTRUM_POINTS = 600;

const packed = (type: string, { buffer }: Uint8Array | Uint32Array | Int16Array | Float32Array): Packed =>
  type + Buffer.from(buffer).toString('base64');

/** Thins a trace to about `most` points, each a real sample at its real time, rounded to 1/32767 of the peak. */
export function lineOf(samples: Float64Array, start_s: number, dt_s: number, most: number): Line {
  const kept = peakPreserving(samples, most);
  const steps = new Uint32Array(kept.length);
  let peak = 0;
  let longest = 0;
  for (let k = 0; k < kept.length; k++) {
    const size = Math.abs(samples[kept[k]]);
    if (size > peak && size < Infinity) peak = size;
    if (k > 0) steps[k] = kept[k] - kept[k - 1];
    if (steps[k] > longest) longest = steps[k];
  }
  const scale = peak / 32767 || 1;
  const values = new Int16Array(kept.length);
  for (let k = 0; k < kept.length; k++) {
    const sample = samples[kept[k]];
    values[k] = Number.isFinite(sample) ? Math.floor(sample / scale + 0.5) : GAP;
  }
  const gaps = longest < 256 ? packed('B', new Uint8Array(steps)) : packed('I', steps);
  return { start_s, dt_s, scale, steps: gaps, values: packed('h', values) };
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
