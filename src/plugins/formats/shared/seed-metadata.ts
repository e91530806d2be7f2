import type { ChannelEpoch, ResponseFilter, ResponseStage } from '../../../core/api.js';
import { ordinalToNs } from './ordinal-date.js';
import { firFilter, responseFrom } from './response-stages.js';

// What dataless SEED and RESP, its printed form, share (SEED Reference Manual 2.4, chapters 5 and 6).

const VARIABLES = { A: 'rad/s', B: 'Hz', D: 'z' } as const;
/** By blockette 61's codes. */
const SYMMETRIES: Record<string, string | undefined> = { A: 'NONE', B: 'ODD', C: 'EVEN' };

export function variableOf(code: string) {
  if (!Object.hasOwn(VARIABLES, code)) throw new Error(`a transfer function has type "${code}"; expected A, B or D`);
  return VARIABLES[code as keyof typeof VARIABLES];
}

/** `YYYY,DDD,hh:mm:ss.ffff`, cut short anywhere after the year. Undefined if empty. */
export function seedTime(text: string): bigint | undefined {
  if (/^(no ending time|\(null\)|)$/i.test(text.trim())) return undefined;
  const [, year, day = 1, hour = 0, minute = 0, second = 0] =
    /^(\d{4})(?:,(\d{1,3})(?:,(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?)?[,:]?$/.exec(text.trim()) ?? [];
  const time_ns = year ? ordinalToNs(+year, +day, +hour, +minute, +second) : undefined;
  if (time_ns === undefined) throw new Error(`"${text.slice(0, 40)}" is not a date; expected YYYY,DDD,hh:mm:ss`);
  return time_ns;
}

/** Gathers one channel's response from its blockettes. Stage 0 is the overall sensitivity. */
export class SeedChannel {
  private readonly stages = new Map<number, ResponseStage>();
  /** Applied once a filter is whole. */
  private readonly symmetries = new Map<number, string>();
  /** A polynomial or a generic stage has no transfer function. */
  isLinear = true;

  constructor(private readonly epoch: ChannelEpoch) {}

  add(number: number, part: ResponseStage): void {
    const known = this.stages.get(number);
    this.stages.set(number, { ...known, ...part, filter: continued(known?.filter, part.filter) });
  }

  addFir(number: number, units: ResponseStage, symmetry: string, coefficients: readonly number[]): void {
    const name = SYMMETRIES[symmetry];
    if (!name) throw new Error(`a FIR filter has symmetry "${symmetry}"; expected A, B or C`);
    this.symmetries.set(number, name);
    this.add(number, { ...units, filter: firFilter(coefficients) });
  }

  toEpoch(): ChannelEpoch {
    const { epoch } = this;
    const numbers = [...this.stages.keys()].filter((number) => number > 0).sort((a, b) => a - b);
    const stages = numbers.map((number) => {
      const [stage, symmetry] = [this.stages.get(number)!, this.symmetries.get(number)];
      const { filter } = stage;
      return symmetry && filter?.kind === 'coefficients'
        ? { ...stage, filter: firFilter(filter.numerator, symmetry) }
        : stage;
    });
    const stated = this.stages.get(0);
    if (!this.isLinear || this.stages.size === 0) return epoch;
    const [input_unit, output_unit] = [
      stages.at(0)?.input_unit,
      stages.findLast((one) => one.output_unit)?.output_unit,
    ];
    // The overall sensitivity comes last, and some files have none. Their stages must then reach the counts.
    if (!stated?.gain && !(stages.every(({ gain }) => gain) && /^(counts?|du)/i.test(output_unit ?? '')))
      throw new Error(
        `the response of ${epoch.station}.${epoch.channel} has no overall sensitivity, and its stages give none; the file may be truncated`,
      );
    return { ...epoch, response: responseFrom(stages, { ...stated, input_unit, output_unit }) };
  }
}

/** A blockette holds at most 9,999 bytes, so a long filter runs on in the next. */
function continued(first?: ResponseFilter, next?: ResponseFilter): ResponseFilter | undefined {
  if (first?.kind !== 'coefficients' || next?.kind !== 'coefficients') return next ?? first;
  return {
    ...first,
    numerator: first.numerator.concat(next.numerator),
    denominator: first.denominator.concat(next.denominator),
  };
}
