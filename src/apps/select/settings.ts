import { UsageError } from '../../core/errors.js';
import { advise } from '../../core/text/suggest.js';
import type { Target } from './target.js';

export const COMPONENTS = ['pairs', 'single', 'rotD50', 'rotD100', 'all'] as const;
export const INCLUDES = ['bad', 'buildings', 'late'] as const;

export interface SelectOptions {
  /** A YAML file of a code's parameters, or a table. */
  readonly target: string;
  /** Where to write the set, its page and its records. */
  readonly out?: string;
  /** Default: 7, or 11 for ASCE 7. */
  readonly count?: number;
  /** The shortest and the longest period to match, in s. Default: the code's range for `T1_s`, or else 0.15 to 2. */
  readonly periods?: readonly number[];
  /** Default: 5. No factor is below its inverse. */
  readonly maxScale?: number;
  /** How far within each limit of the band the search aims, as a share of the target. Default: 0. */
  readonly margin?: number;
  /** `pairs`, `single`, `rotD50`, `rotD100` or `all`. */
  readonly component?: string;
  /** Conditions, as `find` takes them. */
  readonly where?: readonly string[];
  /** Of an archive with several. */
  readonly branch?: string;
  /** The most records of one earthquake. */
  readonly perEvent?: number;
  /** The least share of the set that has a pulse, and that has a fling, from 0 to 1. */
  readonly pulseShare?: number;
  readonly flingShare?: number;
  /** What is otherwise left out: `bad`, `buildings`, `late`. */
  readonly include?: readonly string[];
  /** A record is usable up to this over its high-pass corner. Default: 0.8. */
  readonly usable?: number;
  /** `records`, the default, prefers close and little scaled records. `mean` weighs only their mean. */
  readonly weigh?: string;
  /** Ids of records that must be in the set, and of those that must not. */
  readonly pin?: readonly string[];
  readonly ban?: readonly string[];
  /** How many other sets to offer. Default: 2. */
  readonly alternatives?: number;
  /** Also writes the set with its fling taken out. */
  readonly withoutFling?: boolean;
}

const MAX_COUNT = 100;

/** The options, checked and with their defaults. */
export function settingsOf(options: SelectOptions, target: Target) {
  const within = (flag: string, value: number, least: number, most: number, isWhole = false) => {
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return value;
    throw new UsageError(`--${flag} is ${value}; expected a ${isWhole ? 'whole ' : ''}number from ${least} to ${most}`);
  };
  const oneOf = <T extends string>(flag: string, value: string, accepted: readonly T[]) => {
    const found = accepted.find((one) => one.toLowerCase() === value.toLowerCase());
    if (!found) throw new UsageError(`--${flag} is "${value}". ${advise(value, accepted)}`);
    return found;
  };
  const { pin = [], ban = [], where = [], branch } = options;
  const count = within('count', options.count ?? Math.max(7, target.fewest), 1, MAX_COUNT, true);
  const periods_s = (options.periods ?? target.periods_s ?? [0.15, 2]).map((T) => Number(T.toPrecision(12)));
  if (periods_s.length !== 2 || !(periods_s[0] > 0 && periods_s[0] < periods_s[1]))
    throw new UsageError(`--periods is ${periods_s.join(',')}; expected the shortest and the longest, such as 0.15,2`);
  const usual = target.isVertical ? 'single' : (target.combination ?? 'pairs');
  const component = oneOf('component', (options.component ?? usual).replace(/^pair$/, 'pairs'), COMPONENTS);
  if (target.isVertical && component !== 'single')
    throw new UsageError('a vertical target takes --component single; for all three, give the horizontal one');
  if (pin.length > count) throw new UsageError(`${pin.length} records are pinned, but the set has ${count}`);
  const share = (flag: string, value = 0) => Math.ceil(within(flag, value, 0, 1) * count - 1e-9);
  return {
    ...{ count, periods_s, component, where, branch, pin, ban },
    margin: within('margin', options.margin ?? 0, 0, 0.15),
    maxScale: within('max-scale', options.maxScale ?? 5, 1, 1000),
    perEvent: within('per-event', options.perEvent ?? count, 1, MAX_COUNT, true),
    pulses: share('pulse-share', options.pulseShare),
    flings: share('fling-share', options.flingShare),
    include: (options.include ?? []).map((one) => oneOf('include', one, INCLUDES)),
    usable: within('usable', options.usable ?? 0.8, 0.1, 1),
    weigh: oneOf('weigh', options.weigh ?? 'records', ['records', 'mean'] as const),
    alternatives: within('alternatives', options.alternatives ?? 2, 0, 20, true),
  };
}

export type Settings = ReturnType<typeof settingsOf>;
