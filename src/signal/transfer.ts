import { expect } from './expect.js';

export type Complex = readonly [re: number, im: number];

/**
 * Π(s - zero) / Π(s - pole) at s = 2πi·f, with roots in rad/s. A real zero in the right half-plane enters as
 * (zero - s), so that it does not reverse the polarity of the pass band.
 */
export function transferAt(zeros: readonly Complex[], poles: readonly Complex[], frequency_hz: number): Complex {
  expect.list({ zeros, poles });
  expect.number({ frequency_hz });
  const omega = 2 * Math.PI * frequency_hz;
  let [re, im] = [polarityOf(zeros), 0];
  for (let i = 0; i < zeros.length; i++) {
    const a = -zeros[i][0];
    const b = omega - zeros[i][1];
    const next = re * a - im * b;
    im = re * b + im * a;
    re = next;
  }
  for (let i = 0; i < poles.length; i++) {
    const a = -poles[i][0];
    const b = omega - poles[i][1];
    const norm = a * a + b * b;
    const next = (re * a + im * b) / norm;
    im = (im * a - re * b) / norm;
    re = next;
  }
  return [re, im];
}

/** The size of `transferAt`. */
export function gainAt(zeros: readonly Complex[], poles: readonly Complex[], frequency_hz: number): number {
  return Math.hypot(...transferAt(zeros, poles, frequency_hz));
}

/** The sign that Π(s - zero) gives the pass band. Zeros in conjugate pairs cancel. */
export function polarityOf(zeros: readonly Complex[]): number {
  expect.list({ zeros });
  let sign = 1;
  for (let i = 0; i < zeros.length; i++) if (zeros[i][0] > 0) sign = -sign;
  return sign;
}
