import type { Biquad, Complex } from '../../signal/index.js';

/** An analogue low-pass whose band ends at 1 rad/s. */
export interface Prototype {
  /** A real pole, or one of a conjugate pair with the frequency of its zeros if they are finite. */
  readonly sections: readonly { readonly pole: Complex; readonly zero?: number }[];
  /** At 0 rad/s. */
  readonly gain: number;
}

/** The coefficients of s², s and 1. */
type Quadratic = readonly [number, number, number];

export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

export function over([a, b]: Complex, [c, d]: Complex): Complex {
  const size = c * c + d * d;
  return [(a * c + b * d) / size, (b * c - a * d) / size];
}

/** The complex gain at `omega`, in rad/s. */
export function prototypeGain({ sections, gain }: Prototype, omega: number): Complex {
  let result: Complex = [gain, 0];
  for (const { pole, zero = Infinity } of sections) {
    const size = pole[0] ** 2 + pole[1] ** 2;
    const below: Complex = [
      1 - (pole[1] === 0 ? 0 : omega ** 2 / size),
      ((pole[1] === 0 ? -1 : -2) * pole[0] * omega) / size,
    ];
    result = over(times(result, [1 - (omega / zero) ** 2, 0]), below);
  }
  return result;
}

/** The prototype moved to a band, pre-warped and bilinear. It has twice the poles. */
export function bandpass({ sections, gain }: Prototype, low_hz: number, high_hz: number, dt_s: number): Biquad[] {
  const [low, high] = [low_hz, high_hz].map((hz) => Math.tan(Math.PI * hz * dt_s));
  const [width, centre2] = [high - low, low * high];
  const size = ([a, b, c]: Quadratic) => Math.hypot(c - a * centre2, b * Math.sqrt(centre2));
  // The two roots of s² - p·width·s + centre², the smaller first. Their product gives it without cancellation.
  const moved = (p: Complex): Quadratic[] => {
    const half: Complex = [(p[0] * width) / 2, (p[1] * width) / 2];
    const [re, im] = times(half, half);
    const [radius, angle] = [Math.sqrt(Math.hypot(re - centre2, im)), Math.atan2(im, re - centre2) / 2];
    const root = [radius * Math.cos(angle), radius * Math.sin(angle)];
    const sign = half[0] * root[0] + half[1] * root[1] < 0 ? -1 : 1;
    const larger: Complex = [half[0] + sign * root[0], half[1] + sign * root[1]];
    return [over([centre2, 0], larger), larger].map(([x, y]) => [1, -2 * x, x * x + y * y]);
  };
  const analogue = sections.flatMap(({ pole, zero }): [Quadratic, Quadratic][] => {
    if (pole[1] === 0)
      return [
        [
          [0, 1, 0],
          [1, -pole[0] * width, centre2],
        ],
      ];
    const zeros: Quadratic[] =
      zero === undefined
        ? [
            [1, 0, 0],
            [0, 0, 1],
          ]
        : moved([0, zero]);
    return moved(pole).map((poles, i) => [zeros[i], poles]);
  });
  return analogue.map(([above, below], i) => {
    const [b, a] = [above, below].map(([x, y, z]) => [x + y + z, 2 * (z - x), x - y + z]);
    const scale = ((i === 0 ? gain : 1) * size(below)) / size(above) / a[0];
    return [b[0] * scale, b[1] * scale, b[2] * scale, a[1] / a[0], a[2] / a[0]];
  });
}

export function butterworthPrototype(order: number): Prototype {
  const sections = Array.from({ length: Math.ceil(order / 2) }, (_, pair) => {
    const angle = ((2 * pair + 1) * Math.PI) / (2 * order);
    return { pole: [-Math.sin(angle), 2 * pair + 1 === order ? 0 : Math.cos(angle)] as const };
  });
  return { sections, gain: 1 };
}
