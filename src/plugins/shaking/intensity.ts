import { attach, defineStage, horizontals } from '../../core/api.js';
import { feltAt, readFelt } from './felt.js';
import { once } from './once.js';
import { isUncorrected, peaksOf } from './peaks.js';
import { intensitiesOf, RELATIONS, type Line, type Relation } from './relations.js';
import { sameName } from './stored-fit.js';

const read = once(readFelt);
const number = { type: 'number' } as const;
const lines = {
  type: 'array',
  minItems: 1,
  items: {
    type: 'object',
    required: ['intercept', 'slope'],
    properties: { from: number, intercept: number, slope: { ...number, exclusiveMinimum: 0 } },
    additionalProperties: false,
  },
} as const;

export const intensity = defineStage({
  name: 'intensity',
  version: '1',
  summary: 'Instrumental intensity from the PGA and PGV of the larger horizontal, and its misfit to observed ones.',
  measures: ({ observed }) => [
    'intensity',
    'intensity_by_*',
    ...(observed ? ['intensity_observed*', 'intensity_residual'] : []),
  ],
  describes: true,
  doubts: { uncorrected: 'doubtful' },
  labels: { intensity_scale: [], intensity_relation: [...Object.keys(RELATIONS), 'own'] },
  options: {
    type: 'object',
    properties: {
      relation: {
        enum: ['wald-1999', 'faenza-michelini-2010', 'worden-2012'],
        default: 'worden-2012',
        description: "Faenza and Michelini's gives MCS intensity; the others give MMI.",
      },
      coefficients: {
        type: 'object',
        required: ['scale'],
        properties: { scale: { type: 'string', minLength: 1 }, pga: lines, pgv: lines },
        additionalProperties: false,
        description:
          'Your own relation, in place of that: its scale, and lines {from, intercept, slope} in log10 of pga in cm/s² or pgv in cm/s.',
      },
      observed: {
        type: 'string',
        format: 'file',
        description: 'A table with the column intensity, and either station or latitude and longitude.',
      },
      reach: {
        type: 'number',
        minimum: 0,
        default: 3,
        description: 'How far from a station, in km, a place of that table may lie.',
      },
    },
  },
  check({ coefficients: own, relation, observed }) {
    if (own && !own.pga && !own.pgv) return 'coefficients needs pga, pgv or both';
    if (own && ![own.pga, own.pgv].every(isOrdered))
      return 'of the lines in coefficients, the first has no from, and each later one has a higher from than the last';
    const { scale } = own ?? RELATIONS[relation];
    const other = observed && read(observed).find((felt) => felt.scale && !sameName(felt.scale, scale));
    return other && `${other.where}: this intensity is on the ${other.scale} scale, but the relation gives ${scale}`;
  },
  create: () => ({
    recording(recording, { options, note }) {
      const level = horizontals(recording);
      if (level.length === 0 || level.length > 2)
        return attach(recording, {
          warn: { 'no-intensity': `no intensity: it takes one or two horizontals, not ${level.length}` },
        });
      const relation: Relation = options.coefficients ?? RELATIONS[options.relation];
      const peaks = level.map(peaksOf);
      const [pga, pgv] = (['pga', 'pgv'] as const).map((name) => Math.max(...peaks.map((one) => one[name])));
      const { byPga, byPgv, preferred = NaN } = intensitiesOf(relation, { pga, pgv });
      const match = options.observed && feltAt(read(options.observed), recording, options.reach);
      note({ pga_cm_s2: pga, pgv_cm_s: pgv });
      const warn = {
        'one-horizontal': level.length === 1 && `the intensity is of ${level[0].channel} alone, and may be too low`,
        uncorrected:
          level.some(isUncorrected) && 'the intensity is of a record that no step has corrected; its PGV may be drift',
      };
      return attach(recording, {
        measures: {
          intensity: [preferred, ''],
          intensity_by_pga: [byPga, ''],
          intensity_by_pgv: [byPgv, ''],
          intensity_observed: [match?.felt.intensity, ''],
          intensity_observed_km: [match?.distance_km, 'km'],
          intensity_residual: [match && match.felt.intensity - preferred, ''],
        },
        labels: {
          intensity_scale: relation.scale,
          intensity_relation: options.coefficients ? 'own' : options.relation,
        },
        warn,
      });
    },
  }),
});

function isOrdered(given: readonly Line[] = []): boolean {
  const starts = given.map(({ from = -Infinity }) => from);
  return starts.every((start, i) => (i === 0 ? start === -Infinity : start > starts[i - 1]));
}
