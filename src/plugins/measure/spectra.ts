import { attach, defineStage, horizontals, type Attachment, type Component, type Spectrum } from '../../core/api.js';
import {
  ordinatesOf,
  PERIOD_LISTS,
  periodTag,
  RESPONSE_UNITS,
  rotatablePair,
  rotatedOrdinatesOf,
  type Oscillators,
} from '../../toolkit/index.js';
import { COMBINATIONS, combiners, PERCENTILES_OPTION, SEED_OPTION, type Measures } from './combinations.js';

type Quantity = keyof typeof RESPONSE_UNITS;

const MIN_PERIOD_S = 1e-4;
const PERIOD = { type: 'number', minimum: 0, maximum: 1000 } as const;
const DAMPING = { type: 'number', minimum: 0, exclusiveMaximum: 1 } as const;
const COLUMN_UNITS = { sa: 'cm_s2', psa: 'cm_s2', sv: 'cm_s', sd: 'cm' } as const;

export const spectra = defineStage({
  name: 'spectra',
  version: '2',
  earlier: { '1': { defaults: { resample: false } } },
  describes: true,
  summary: 'Response spectra by the exact oscillator: SA, SV, SD, PSA and PSV, and RotD of the horizontals.',
  measures: ['sa_t*', 'psa_t*', 'sv_t*', 'sd_t*', 'rotd_usable_*_period_s'],
  spectra: ['sa', 'sd', 'sv', 'psa', 'psv', '*_sa', '*pct'],
  options: {
    type: 'object',
    properties: {
      periods: {
        anyOf: [
          { type: 'array', items: PERIOD, minItems: 1, maxItems: 2000 },
          { enum: ['esm-105', 'esm-36', 'usgs-91'] },
          PERIOD,
        ],
        default: 'esm-105',
        countsWhenSet: true,
        description: "Periods in s, or the name of a list. Once it is set, the flat-file's spectral columns follow it.",
      },
      damping: {
        anyOf: [DAMPING, { type: 'array', items: DAMPING, minItems: 1, maxItems: 20, uniqueItems: true }],
        default: 0.05,
        description: 'A fraction of critical (0.05 is 5%), or a list of them. Tables show the first.',
      },
      acceleration: {
        enum: ['absolute', 'pseudo'],
        default: 'absolute',
        description: 'What SA files, RotD spectra and the flat-file hold: absolute as in ESM, or ω²·SD as at PEER.',
      },
      resample: {
        type: 'boolean',
        default: true,
        earlier: false,
        description:
          'Interpolates the record within its band, for short periods. Without it they come out low, as in ESM.',
      },
      substeps: {
        type: 'boolean',
        default: false,
        description: 'In place of resample: splits the steps linearly, at periods under ten steps, as PEER does.',
      },
      rotd: { type: 'boolean', default: true, description: 'Also the RotD00, RotD50 and RotD100 spectra.' },
      percentiles: PERCENTILES_OPTION,
      combine: {
        type: 'array',
        items: { enum: COMBINATIONS },
        default: [],
        description: "Further ways to combine the two horizontals' acceleration spectra.",
      },
      columns: {
        type: 'array',
        items: PERIOD,
        maxItems: 200,
        default: [0.3, 1, 3],
        description: 'The periods, in s, at which SA, PSA, SV and SD are also columns of components.csv.',
      },
      seed: SEED_OPTION,
    },
  },
  check({ periods, columns }) {
    const tiny = [...periodsOf(periods), ...columns].find((period_s) => period_s > 0 && period_s < MIN_PERIOD_S);
    return tiny === undefined ? undefined : `a period must be 0, or ${MIN_PERIOD_S} s or more; found ${tiny} s`;
  },
  create: () => ({
    recording(given, { options, each }) {
      const recording = each(given, (component, { options }) =>
        attach(component, {
          spectra: byDamping(options, (oscillators) => componentSpectra(component, oscillators, options)),
          measures: columnsOf(component, {
            ...options,
            periods_s: options.columns,
            damping: [options.damping].flat()[0],
          }),
        }),
      );
      const quantity = accelerationOf(options);
      const both = horizontals(recording);
      const { pair, warn } = options.rotd ? rotatablePair(recording, (one) => one) : { warn: {} };
      const combined = (oscillators: Oscillators) => {
        const ways: [string, Float64Array][] = pair
          ? Object.entries(rotatedOrdinatesOf(pair, oscillators, quantity, options.percentiles))
          : [];
        for (const way of both.length === 2 ? options.combine : []) {
          const [a, b] = both.map((component) => ordinatesOf(component, oscillators)[quantity]);
          const combine = combiners(recording.id, options.seed)[way];
          ways.push([way, a.map((value, k) => combine(value, b[k]))]);
        }
        return ways.map(([way, values]): Named => [`${way}_sa`, spectrumOf(quantity, values, oscillators)]);
      };
      return attach(recording, { spectra: byDamping(options, combined), measures: pair && usableOf(pair), warn });
    },
  }),
});

type Named = [key: string, spectrum: Spectrum];

interface Choices {
  readonly periods: keyof typeof PERIOD_LISTS | number | readonly number[];
  readonly damping: number | readonly number[];
  readonly acceleration: 'absolute' | 'pseudo';
  readonly substeps: boolean;
  readonly resample: boolean;
}

const accelerationOf = ({ acceleration }: Choices) => (acceleration === 'pseudo' ? 'psa' : 'sa');

/** Rising, each once. */
function periodsOf(periods: Choices['periods']): number[] {
  return [...new Set(typeof periods === 'string' ? PERIOD_LISTS[periods] : [periods].flat())].sort((a, b) => a - b);
}

/** The first damping's spectra keep their keys. The others get an ending, as in `sa_2pct` and `sa_0_5pct`. */
function byDamping(options: Choices, compute: (oscillators: Oscillators) => Named[]): Attachment['spectra'] {
  const periods_s = periodsOf(options.periods);
  return Object.fromEntries(
    [options.damping].flat().flatMap((damping, i) => {
      const ending =
        i === 0
          ? ''
          : `_${(100 * damping)
              .toFixed(8)
              .replace(/\.?0+$/, '')
              .replace('.', '_')}pct`;
      return compute({ ...options, periods_s, damping }).map(([key, one]) => [key + ending, one]);
    }),
  );
}

function spectrumOf(quantity: Quantity, values: Float64Array, { periods_s, damping }: Oscillators): Spectrum {
  const abscissae = Float64Array.from(periods_s);
  return {
    quantity: quantity.toUpperCase(),
    axis: 'period_s',
    abscissae,
    values,
    unit: RESPONSE_UNITS[quantity],
    damping,
  };
}

function componentSpectra(component: Component, oscillators: Oscillators, options: Choices): Named[] {
  const ordinates = ordinatesOf(component, oscillators);
  return (Object.keys(RESPONSE_UNITS) as Quantity[]).map((key) => {
    const quantity = key === 'sa' ? accelerationOf(options) : key;
    return [key, spectrumOf(quantity, ordinates[quantity], oscillators)];
  });
}

/** The periods at which both horizontals are usable. */
function usableOf(pair: readonly Component[]): Measures {
  const limits = (name: string) => pair.map(({ measures }) => measures[name]?.value ?? NaN);
  return {
    rotd_usable_min_period_s: [Math.max(...limits('usable_min_period_s')), 's'],
    rotd_usable_max_period_s: [Math.min(...limits('usable_max_period_s')), 's'],
  };
}

function columnsOf(component: Component, oscillators: Oscillators): Measures {
  const ordinates = ordinatesOf(component, oscillators);
  return Object.fromEntries(
    (Object.keys(COLUMN_UNITS) as (keyof typeof COLUMN_UNITS)[]).flatMap((quantity) =>
      oscillators.periods_s.map((period_s, k) => [
        `${quantity}_t${periodTag(period_s)}_${COLUMN_UNITS[quantity]}`,
        [ordinates[quantity][k], RESPONSE_UNITS[quantity]],
      ]),
    ),
  );
}
