import { GRADES, type Grade } from '../../core/api.js';
import type { Terms } from './equation.js';

export interface Range {
  readonly min?: number;
  readonly max?: number;
}

type Value = string | number | boolean;
export type Condition = Value | Value[] | (Range & { readonly not?: Value | Value[] });

/** A model file, with its defaults filled in. */
export interface Model {
  readonly name?: string;
  readonly measure: string | string[];
  readonly combine?: keyof typeof COMBINE;
  readonly horizontals?: [string, string];
  readonly signed?: boolean;
  readonly magnitude: string | string[];
  readonly distance: string | string[];
  readonly event?: string;
  readonly site?: string;
  readonly reference_site?: string | number;
  readonly reference_magnitude: number;
  readonly terms: Terms;
  readonly site_terms?: Terms;
  readonly accept?: Grade;
  readonly usable_periods?: boolean;
  readonly select?: Readonly<Record<string, Condition>>;
}

export const COMBINE = {
  larger: (a: number, b: number) => Math.max(a, b),
  geomean: (a: number, b: number) => Math.sqrt(a * b),
  vectorial: (a: number, b: number) => Math.hypot(a, b),
};

const column = { type: 'string', minLength: 1 };
const columns = (description: string) => ({
  anyOf: [column, { type: 'array', items: column, minItems: 1, uniqueItems: true }],
  description,
});
const term = (description: string, bounds = {}) => ({
  anyOf: [{ const: 'free' }, { type: 'number', ...bounds }],
  description,
});
const value = { type: ['string', 'number', 'boolean'] };
const values = { type: 'array', items: value, minItems: 1 };
const range = (more = {}) => ({
  type: 'object',
  properties: { min: { type: 'number' }, max: { type: 'number' }, ...more },
  additionalProperties: false,
});

export const MODEL_SCHEMA = {
  type: 'object',
  required: ['measure', 'magnitude', 'distance', 'terms'],
  additionalProperties: false,
  dependencies: { horizontals: ['combine'], reference_site: ['site'], site_terms: ['site'] },
  properties: {
    version: { const: 1, description: 'Of the format of model files.' },
    name: { ...column, description: "What results call this model. By default, its file's name." },
    measure: columns('The column of amplitudes, or a list of columns, each fitted in turn.'),
    combine: {
      enum: Object.keys(COMBINE),
      description: 'Makes each measure of two horizontals: `pga` then stands for U_pga and V_pga.',
    },
    horizontals: {
      type: 'array',
      items: { type: 'string', pattern: '\\*' },
      minItems: 2,
      maxItems: 2,
      uniqueItems: true,
      description: 'The two columns to combine, with * for the measure. By default, U_* and V_*.',
    },
    signed: {
      type: 'boolean',
      description: "Take absolute values. By default, only of a flat-file's signed peaks, such as U_pga.",
    },
    magnitude: columns('The column of magnitudes. Of a list, each row takes the first that is not empty.'),
    distance: columns('The column of distances, in km. Of a list, each row takes the first that is not empty.'),
    event: { ...column, description: 'The column that names the earthquake. Without it, the fit is by least squares.' },
    site: { ...column, description: 'The column of site classes. Each but the reference gets a free term.' },
    reference_site: { type: ['string', 'number'], description: 'The class whose term is zero. By default, the first.' },
    reference_magnitude: { type: 'number', default: 0, description: 'm is the magnitude less this.' },
    terms: {
      type: 'object',
      description: 'Each is free or a fixed number. One that is left out is zero.',
      additionalProperties: false,
      properties: {
        a: term('The constant.'),
        b: term('Multiplies m.'),
        b2: term('Multiplies m².'),
        c: term('Multiplies log10 r.'),
        c2: term('Multiplies m·log10 r.'),
        k: term('Multiplies r, in 1/km.'),
        h: term('r = √(R² + h²), in km.', { minimum: 0 }),
      },
    },
    site_terms: {
      type: 'object',
      description: 'In place of reference_site: the term of each class. One that is left out is zero.',
      additionalProperties: term('Added to log10 Y.'),
    },
    accept: {
      enum: GRADES,
      description:
        'The worst grade that is used, of a table with grades. By default doubtful, or any that select names.',
    },
    usable_periods: {
      type: 'boolean',
      description: "Unless false, a spectral ordinate outside its record's usable periods is left out.",
    },
    select: {
      type: 'object',
      description: 'The rows to keep. For any column: a value, a list of values, or a mapping of min, max and not.',
      properties: { magnitude: range(), distance: range() },
      additionalProperties: { anyOf: [value, values, range({ not: { anyOf: [value, values] } })] },
    },
  },
};
