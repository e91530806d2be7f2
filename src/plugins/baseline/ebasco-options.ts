import { isVertical, type Component, type Recording } from '../../core/api.js';

export const DEFAULT_CORNER_HZ = 35;

const count = (point: string, fallback: number) =>
  ({ type: 'integer', minimum: 1, maximum: 200, default: fallback, description: `How many ${point} to try.` }) as const;
const byHand = (point: string) =>
  ({
    type: 'number',
    exclusiveMinimum: 0,
    description: `${point} by hand, in s from the start of the cut. Default: searched for.`,
  }) as const;
const corner = (component: string, fallback: number) =>
  ({
    type: 'number',
    minimum: 0,
    default: fallback,
    description: `Low-pass corner of the ${component} component, in Hz; 0 for none.`,
  }) as const;

/** The options keep the names that the original program gave its flags. */
export function ebascoOptions(defaults: { t3: number; ta: number; corner_hz: number }, epsOf: string) {
  return {
    type: 'object',
    properties: {
      t1: count('T1', 5),
      t2: count('T2 for each T3', 20),
      t3: count('T3', defaults.t3),
      eps: {
        type: 'number',
        exclusiveMinimum: 0,
        default: 0.25,
        description: `The largest correction accepted at T1 and T2, as a fraction of ${epsOf}.`,
      },
      t1_spacing: {
        enum: ['time', 'energy'],
        default: 'time',
        description: 'Whether the times of T1, or their shares of the energy, are log-spaced.',
      },
      t1_s: byHand('T1'),
      t2_s: byHand('T2'),
      t3_s: byHand('T3'),
      alternatives: {
        type: 'boolean',
        default: true,
        earlier: false,
        description: 'Where points are given by hand, still search freely for the spread and the other candidates.',
      },
      ta: {
        type: 'number',
        minimum: 0,
        maximum: 100,
        default: defaults.ta,
        description: 'The taper at the start, in percent of the length. It never passes T1.',
      },
      he: corner('first (E or 3)', defaults.corner_hz),
      hn: corner('second (N or 2)', defaults.corner_hz),
      hz: corner('vertical', defaults.corner_hz),
      fo: {
        type: 'integer',
        minimum: 1,
        maximum: 10,
        default: 2,
        description: 'Order of the Butterworth low-pass, which runs forward and backward.',
      },
    },
  } as const;
}

export function checkPoints({ t1_s, t2_s, t3_s }: { t1_s?: number; t2_s?: number; t3_s?: number }): string | undefined {
  const given = Object.entries({ t1_s, t3_s, t2_s }).filter(
    (entry): entry is [string, number] => entry[1] !== undefined,
  );
  const isOrdered = given.every(([, time_s], i) => i === 0 || given[i - 1][1] < time_s);
  return isOrdered
    ? undefined
    : `the points must be in the order t1_s < t3_s < t2_s, but ${given.map((entry) => entry.join(' is ')).join(' and ')}`;
}

/** Which of the three corners is a component's. Sensors are coded E N Z, 3 2 Z or 2 1 Z. */
export function cornerOption(component: Component, { components }: Recording): 'he' | 'hn' | 'hz' {
  if (isVertical(component)) return 'hz';
  const code = /^[A-Z]{2}([EN123])$/.exec(component.channel)?.[1];
  if (code === '2') return components.some((other) => other.channel.endsWith('1') && !isVertical(other)) ? 'he' : 'hn';
  if (code) return code === 'E' || code === '3' ? 'he' : 'hn';
  return Math.abs(Math.sin(((component.azimuth_deg ?? 0) * Math.PI) / 180)) > Math.SQRT1_2 ? 'he' : 'hn';
}
