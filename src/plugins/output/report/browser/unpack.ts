import { DATA_VERSION, type Line, type Packed, type Points } from '../data.js';

/** Points in order of x. A missing y is NaN. */
export interface XY {
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** The step of the samples that these points are, or are some of. */
  readonly dt_s?: number;
}

const ARRAYS = { B: Uint8Array, I: Uint32Array, f: Float32Array };

function numbers(packed: Packed): number[] {
  const text = atob(packed.slice(1));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return Array.from(new ARRAYS[packed[0] as keyof typeof ARRAYS](bytes.buffer));
}

export function lineXY({ start_s, dt_s, steps, values }: Line): XY {
  let sample = 0;
  return {
    x: numbers(steps).map((step) => Math.round((start_s + (sample += step) * dt_s) * 1e7) / 1e7),
    y: numbers(values),
    dt_s,
  };
}

export function pointsXY({ x, y }: Points, shift = 0): XY {
  return { x: numbers(x).map((value) => value + shift), y: numbers(y) };
}

/** The data of a file beside the page. */
export function load<T>(file: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const script: HTMLScriptElement & { groundline?: { version: number; data: T } } = document.createElement('script');
    script.src = file.split('/').map(encodeURIComponent).join('/');
    script.onerror = () => reject(new Error(`${file} is missing. Keep the folder "report" beside this page.`));
    script.onload = () => {
      script.remove();
      if (script.groundline?.version === DATA_VERSION) resolve(script.groundline.data);
      else reject(new Error(`${file} is damaged, or was written by another version. Run the batch again.`));
    };
    document.head.append(script);
  });
}

/** The data that the page itself holds. */
export function embedded<T>(): T {
  return JSON.parse(document.getElementById('data')?.textContent ?? '') as T;
}
