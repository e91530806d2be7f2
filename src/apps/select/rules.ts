import { meanOf, misfitOf, ratiosOf } from './factors.js';
import type { Layout } from './layout.js';
import { FLING_CM, type Listed, type PoolRecord } from './pool.js';
import type { Found } from './search.js';
import type { Settings } from './settings.js';
import type { Target } from './target.js';

export interface Rule {
  readonly rule: string;
  readonly found: string;
  readonly holds: boolean;
  /** How far within the limit the set is, or beyond it if negative: in percent of the target, or in records. */
  readonly margin: number;
  readonly unit: '%' | 'records';
}

export interface ChosenRecord extends Listed {
  readonly scale: number;
  /** δ: the RMS of the scaled spectrum over the target, less one. */
  readonly misfit: number;
  readonly pulse: boolean;
  /** The scaled spectrum over the target: at each period of the horizontal, and then of any vertical. */
  readonly ratios: readonly number[];
}

export interface RecordSet {
  readonly records: readonly ChosenRecord[];
  readonly rules: readonly Rule[];
  readonly complies: boolean;
  /** δ of the mean spectrum, and the mean of the records' own. */
  readonly mean_misfit: number;
  readonly record_misfit: number;
  readonly ratios: readonly number[];
}

/** Judges a set by its factors as they are published, to six digits. */
export function judge(
  { set, factors }: Found<PoolRecord>,
  layout: Layout,
  target: Target,
  settings: Settings,
): RecordSet {
  const scales = Array.from(factors, (factor) => Number(factor.toPrecision(6)));
  const mean = meanOf(set, scales);
  const records = set.map((one, i) => ({
    ...one.listed,
    scale: scales[i],
    misfit: misfitOf(one, scales[i]),
    pulse: one.isPulse,
    ratios: Array.from(one.values.subarray(0, layout.shaped), (value) => value * scales[i]),
  }));
  const rules = [...spectralRules(mean, layout, target), ...countRules(set, target, settings)];
  return {
    records: records.sort((a, b) => a.misfit - b.misfit),
    rules,
    complies: rules.every(({ holds }) => holds),
    mean_misfit: misfitOf(ratiosOf(mean, layout.shaped), 1),
    record_misfit: records.reduce((sum, { misfit }) => sum + misfit, 0) / records.length,
    ratios: [...mean.subarray(0, layout.shaped)],
  };
}

const percent = (ratio: number) => `${Number((100 * ratio).toFixed(2))}%`;

function spectralRules(mean: Float64Array, { parts, periods_s, pga_g, shaped }: Layout, { band }: Target): Rule[] {
  const ruleOf = (rule: string, found: string, room: number): Rule => ({
    ...{ rule, found },
    ...{ holds: room >= 0, margin: 100 * room, unit: '%' },
  });
  const rules = parts.flatMap(({ name }, k) => {
    const ratios = mean.subarray(k * periods_s.length, (k + 1) * periods_s.length);
    const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
    const subject = `The mean ${name} spectrum is`;
    const range = `of the target at ${periods_s.length} periods from ${periods_s[0]} to ${periods_s.at(-1)} s`;
    const at = (ratio: number) => `${percent(ratio)} at ${periods_s[ratios.indexOf(ratio)]} s`;
    return [
      ruleOf(`${subject} at least ${percent(band[0])} ${range}`, at(least), least - band[0]),
      ...(band[1] < Infinity
        ? [ruleOf(`${subject} at most ${percent(band[1])} ${range}`, at(most), band[1] - most)]
        : []),
    ];
  });
  if (!pga_g) return rules;
  const rule = `The mean PGA is at least ag·S, ${Number(pga_g.toPrecision(4))} g`;
  return [...rules, ruleOf(rule, percent(mean[shaped]), mean[shaped] - 1)];
}

function countRules(
  set: readonly PoolRecord[],
  { fewest }: Target,
  { count, perEvent, pulses, flings }: Settings,
): Rule[] {
  const counted = (test: (one: PoolRecord) => boolean) => set.filter(test).length;
  const ruleOf = (rule: string, found: number, margin: number): Rule => ({
    ...{ rule, found: String(found) },
    ...{ holds: margin >= 0, margin, unit: 'records' },
  });
  const atLeast = (least: number, what: string, found: number) =>
    least > 0 ? [ruleOf(`The set has at least ${least} ${what}`, found, found - least)] : [];
  const ofOne = Math.max(...set.map(({ earthquake }) => counted((other) => other.earthquake === earthquake)));
  return [
    ...atLeast(fewest > 1 ? fewest : 0, 'records', set.length),
    ...(perEvent < count ? [ruleOf(`No earthquake gives more than ${perEvent}`, ofOne, perEvent - ofOne)] : []),
    ...atLeast(
      pulses,
      'with a pulse',
      counted(({ isPulse }) => isPulse),
    ),
    ...atLeast(
      flings,
      `with an offset of ${FLING_CM} cm or more`,
      counted(({ isFling }) => isFling),
    ),
  ];
}

/** Such as "holds, by 1.2% of the target". */
export function verdictOn({ holds, margin, unit }: Rule): string {
  const size = Math.abs(margin);
  return `${holds ? 'holds' : 'FAILS'}, by ${unit === '%' ? `${size.toFixed(2)}% of the target` : size}`;
}
