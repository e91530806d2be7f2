import { readYaml, type OptionFile } from '../../core/api.js';
import type { Coefficients } from './equation.js';
import { MODEL_SCHEMA, type Model } from './model-schema.js';

export const FIT_FORMAT = { format: 'groundline-fit', version: 1 } as const;

/** A test of a model against a simpler one that it contains. */
export interface NestedTest {
  readonly against: string;
  readonly test: 'F' | 'likelihood-ratio';
  readonly statistic: number;
  readonly degrees_of_freedom: readonly number[];
  readonly p_value: number;
}

export interface Hashed {
  /** Without its folders. */
  readonly file: string;
  readonly sha256: string;
}

/** One measure by one model. `fit --json` prints an array of these, and fit.json holds the same. */
export interface StoredFit {
  readonly format: string;
  readonly version: number;
  readonly measure: string;
  readonly method: 'maximum-likelihood' | 'least-squares';
  readonly coefficients: Coefficients;
  readonly standard_errors: Coefficients;
  readonly tau: number | null;
  readonly phi: number;
  readonly sigma: number;
  readonly log_likelihood: number;
  readonly r_squared: number;
  readonly aic: number;
  readonly parameters: number;
  readonly events: number | null;
  readonly rows_used: number;
  readonly rows_dropped: number;
  /** How many rows each cause took. */
  readonly dropped: Readonly<Record<string, number>>;
  readonly ranges: { readonly magnitude: readonly number[]; readonly distance_km: readonly number[] };
  readonly tests: readonly NestedTest[];
  readonly warnings: readonly string[];
  readonly table: Hashed;
  readonly model: Hashed & { readonly name: string; readonly definition: Model };
  readonly software: { readonly groundline: string };
}

const SITE_PREFIX = 'site_';

/** The name of a class's term. ESM marks a class that was inferred with an asterisk; it is the same class. */
export const siteTerm = (siteClass: string | number): string =>
  SITE_PREFIX +
  String(siteClass)
    .replace(/\s*\*$/, '')
    .trim();
export const siteClassOf = (term: string): string => term.slice(SITE_PREFIX.length);

/** Names of columns and of classes match whatever their case. */
export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

const object = (properties: object) => ({ type: 'object', required: Object.keys(properties), properties });
const pair = { type: 'array', items: { type: 'number' }, minItems: 2, maxItems: 2 };

/** The part of a stored fit that predictions rest on. */
const FITS_SCHEMA = {
  type: 'array',
  minItems: 1,
  items: object({
    format: { const: FIT_FORMAT.format },
    version: { const: FIT_FORMAT.version },
    measure: { type: 'string' },
    coefficients: {
      type: 'object',
      properties: Object.fromEntries(
        Object.keys(MODEL_SCHEMA.properties.terms.properties).map((term) => [term, { type: 'number' }]),
      ),
      patternProperties: { [`^${SITE_PREFIX}`]: { type: 'number' } },
      additionalProperties: false,
    },
    sigma: { type: 'number', minimum: 0 },
    ranges: object({ magnitude: pair, distance_km: pair }),
    model: object({ name: { type: 'string' }, definition: MODEL_SCHEMA }),
  }),
};

export function readFits({ text, name }: OptionFile): StoredFit[] {
  return readYaml<StoredFit[]>(text, name, FITS_SCHEMA).value;
}
