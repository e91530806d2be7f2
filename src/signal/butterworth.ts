import type { Biquad } from './biquad.js';
import { expect } from './expect.js';

/** A Butterworth low-pass or high-pass, pre-warped and bilinear. The corner must lie below Nyquist. */
export function butterworth(kind: 'lowpass' | 'highpass', order: number, corner_hz: number, dt_s: number): Biquad[] {
  expect.oneOf({ kind }, 'lowpass', 'highpass');
  expect.whole({ order }, 1);
  expect.positive({ corner_hz, dt_s });
  expect.that({ corner_hz }, () => corner_hz * dt_s < 0.5, `less than the Nyquist frequency, ${0.5 / dt_s} Hz`);
  const k = Math.tan(Math.PI * corner_hz * dt_s);
  const sign = kind === 'lowpass' ? 1 : -1;
  const sections: Biquad[] = [];
  for (let pair = 1; pair <= order / 2; pair++) {
    const c = 2 * Math.sin(((2 * pair - 1) * Math.PI) / (2 * order));
    const d = 1 + c * k + k * k;
    const gain = (kind === 'lowpass' ? k * k : 1) / d;
    sections.push([gain, 2 * sign * gain, gain, (2 * (k * k - 1)) / d, (1 - c * k + k * k) / d]);
  }
  if (order % 2 === 1) {
    const gain = (kind === 'lowpass' ? k : 1) / (1 + k);
    sections.push([gain, sign * gain, 0, (k - 1) / (k + 1), 0]);
  }
  return sections;
}
