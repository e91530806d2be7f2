import { attach, defineStage, Rejection, type Spectrum } from '../../core/api.js';
import { PERIOD_LISTS, periodTag } from '../../toolkit/index.js';
import { BilinearBank } from './bilinear.js';
import { atDuctilities, atStrengths, type Yielding } from './ductility.js';

const PERIOD = { type: 'number', minimum: 0.02, maximum: 100 } as const;
const RATIOS = { type: 'array', items: { type: 'number', minimum: 1, maximum: 100 }, maxItems: 20 } as const;

interface Ordinate {
  readonly quantity: string;
  readonly unit: string;
  /** The end of a column's name. */
  readonly ending: string;
  of(response: Yielding, elastic_cm_s2: number): number;
}

const ORDINATES: Readonly<Record<string, Ordinate>> = {
  peak: { quantity: 'PEAK', unit: 'cm', ending: '_cm', of: ({ peak_cm }) => peak_cm },
  residual: { quantity: 'RESIDUAL', unit: 'cm', ending: '_cm', of: ({ last_cm }) => last_cm },
  ductility: { quantity: 'DUCTILITY', unit: '', ending: '', of: ({ ductility }) => ductility },
  reduction: { quantity: 'R', unit: '', ending: '', of: ({ reduction }) => reduction },
  yield: { quantity: 'YIELD', unit: 'cm/s^2', ending: '_cm_s2', of: ({ reduction }, elastic) => elastic / reduction },
};

export const inelasticSpectra = defineStage({
  name: 'inelastic-spectra',
  version: '1',
  describes: true,
  summary: 'Spectra of a bilinear oscillator at constant strength and constant ductility, with residual displacement.',
  measures: ['inelastic_*'],
  spectra: ['inelastic_*'],
  options: {
    type: 'object',
    properties: {
      periods: {
        type: 'array',
        items: PERIOD,
        minItems: 1,
        maxItems: 200,
        description: "In s. Default: those of ESM's flat-file from 0.1 to 5 s.",
      },
      strength: { ...RATIOS, default: [2, 4], description: 'Values of R, the elastic force over the yield force.' },
      ductility: { ...RATIOS, default: [2, 4], description: 'Values of μ, the peak over the yield displacement.' },
      hardening: {
        type: 'number',
        minimum: 0,
        exclusiveMaximum: 1,
        default: 0,
        description: 'The stiffness after yield, as a fraction of the first. Hardening is kinematic.',
      },
      damping: {
        type: 'number',
        minimum: 0,
        exclusiveMaximum: 1,
        default: 0.05,
        description: 'A fraction of critical at the first stiffness. It stays constant after yield.',
      },
      columns: {
        type: 'array',
        items: PERIOD,
        maxItems: 200,
        default: [1],
        description: 'The periods, in s, that are also columns of components.csv.',
      },
    },
  },
  check: ({ strength, ductility }) =>
    strength.length + ductility.length > 0 ? undefined : 'give at least one strength or ductility',
  create: () => ({
    component(component, { options: { periods, strength, ductility, hardening, damping, columns } }) {
      const listed = periods ?? PERIOD_LISTS['esm-36'].filter((period_s) => period_s >= 0.1 && period_s <= 5);
      const periods_s = [...new Set([...listed, ...columns])].sort((a, b) => a - b);
      const bank = new BilinearBank(component.acc, component.dt_s, damping, hardening);
      const elastic = bank.respond(periods_s.map((period_s) => ({ period_s, yield_cm: Infinity })));
      if (elastic.some(({ peak_cm }) => peak_cm === 0)) throw new Rejection('it does not move an oscillator');
      const responses = periods_s.map((period_s, k) => [
        ...atStrengths(bank, period_s, elastic[k].peak_cm, strength),
        ...atDuctilities(bank, period_s, elastic[k].peak_cm, ductility),
      ]);
      const cases = [
        ...strength.map((value) => ({ name: `r${value}`, fixed: 'reduction' })),
        ...ductility.map((value) => ({ name: `mu${value}`, fixed: 'ductility' })),
      ];
      const spectra: Record<string, Spectrum> = {};
      const measures: Record<string, [number, string]> = {};
      const abscissae = Float64Array.from(periods_s);
      for (const [i, { name, fixed }] of cases.entries()) {
        for (const [what, { quantity, unit, ending, of }] of Object.entries(ORDINATES)) {
          if (what === fixed) continue;
          const key = `inelastic_${name.replace('.', '_')}_${what}`;
          const values = abscissae.map((T, k) => of(responses[k][i], elastic[k].peak_cm * ((2 * Math.PI) / T) ** 2));
          spectra[key] = { quantity, axis: 'period_s', abscissae, values, unit, damping };
          for (const T of columns) measures[`${key}_t${periodTag(T)}${ending}`] = [values[periods_s.indexOf(T)], unit];
        }
      }
      return attach(component, { spectra, measures });
    },
  }),
});
