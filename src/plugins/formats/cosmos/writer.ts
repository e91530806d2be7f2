import { defineWriter, parseUnit, type Component, type Outcome } from '../../../core/api.js';
import {
  fileStem,
  isFlatTo,
  ordinatesOf,
  PERIOD_LISTS,
  productsOf,
  restate,
  seriesOf,
  type Product,
} from '../../../toolkit/index.js';
import { inPieces } from '../shared/rows.js';
import { channelNumber, headerLines, MOTIONS, UNKNOWN, type Part } from './header.js';

const PER_LINE = 5;
const FORMAT = `Format=(${PER_LINE}E16.7)`;
const SPECTRA = [
  ['Sd', 'sd', MOTIONS.DIS],
  ['Sv', 'sv', MOTIONS.VEL],
  ['Sa', 'sa', MOTIONS.ACC],
] as const;

export const cosmosWriter = defineWriter({
  name: 'cosmos',
  version: '1',
  summary: 'records/*.V1c, V2c and V3c: COSMOS 1.20, with the input in cm/s², the results, and their response spectra.',
  options: {
    type: 'object',
    properties: {
      dampings: {
        type: 'array',
        items: { type: 'number', minimum: 0, exclusiveMaximum: 1 },
        minItems: 1,
        maxItems: 5,
        default: [0, 0.02, 0.05, 0.1, 0.2],
        description: 'Of the spectra in V3, as fractions of critical.',
      },
    },
  },
  create: (_services, { dampings }) => ({
    async write(outcome, store) {
      const { inputs, results } = productsOf(outcome);
      const write = (product: Product, type: string, part: Part, text: Iterable<string>) =>
        store.write(`records/${fileStem(product, type)}.V${part.volume}c`, text);
      for (const product of inputs) {
        const samples = uncorrected(product.component);
        const part = samples && ({ volume: 1, motion: MOTIONS.ACC, samples } as const);
        if (part) await write(product, 'ACC', part, seriesText(outcome, product, part));
      }
      for (const product of results) {
        for (const { type, samples } of seriesOf(product)) {
          if (type === 'CTS') throw new Error('COSMOS V2 cannot hold counts; add remove-response to the pipeline');
          const part = { volume: 2, motion: MOTIONS[type], samples } as const;
          await write(product, type, part, seriesText(outcome, product, part));
        }
        const part = { volume: 3, motion: MOTIONS.ACC, samples: product.component.acc } as const;
        await write(product, 'SA', part, [spectraText(outcome, product, part, dampings)]);
      }
    },
  }),
});

/** V1 is an accelerogram that has only been scaled. An input that is processed, has gaps or is no accelerometer's has none. */
function uncorrected({ acc, history, uncalibrated, response }: Component): Float64Array | undefined {
  if (history === 'processed' || acc.length === 0 || !acc.every(Number.isFinite)) return undefined;
  if (!uncalibrated) return acc;
  const unit = parseUnit(response?.input_unit ?? '');
  if (uncalibrated !== 'counts' || !response || !unit) return undefined;
  if (unit.quantity === 'acceleration') return acc.map((count) => (count * unit.factor) / response.sensitivity);
  if (!isFlatTo(response, 'acceleration')) return undefined;
  const { sensitivity } = restate(response, 'acceleration');
  return acc.map((count) => (count * 100) / sensitivity);
}

const unitsOf = ({ unit, unitCode }: Pick<Part['motion'], 'unit' | 'unitCode'>) =>
  `units=${unit.padStart(7)}(0${unitCode}),${FORMAT}`;
const rowCount = (values: ArrayLike<number>) => Math.ceil(values.length / PER_LINE);
const endLine = (product: Product, what: string) => `End-of-data for Chan ${channelNumber(product)} ${what}\n`;

function row(values: Float64Array, index: number): string {
  const field = (value: number) =>
    value
      .toExponential(7)
      .replace(/e([-+])(\d)$/, 'e$10$2')
      .toUpperCase()
      .padStart(16);
  return Array.from(values.subarray(index * PER_LINE, (index + 1) * PER_LINE), field).join('');
}

function* seriesText(outcome: Outcome, product: Product, part: Part): Iterable<string> {
  const { samples, motion } = part;
  const seconds = (samples.length * product.component.dt_s).toFixed(0).padStart(4);
  const announcement = `${String(samples.length).padStart(8)} ${motion.name.padEnd(12)} pts, approx ${seconds} secs, ${unitsOf(motion)}`;
  yield* inPieces([...headerLines(outcome, product, part), announcement], rowCount(samples), (i) => row(samples, i));
  yield endLine(product, motion.name);
}

function spectraText(outcome: Outcome, product: Product, part: Part, dampings: readonly number[]): string {
  const { component } = product;
  const periods_s = PERIOD_LISTS['usgs-91'];
  const block = (title: string, units: string, values: Float64Array) => [
    `${String(values.length).padStart(4)} ${`${title},`.padEnd(40)}${units}`,
    ...Array.from({ length: rowCount(values) }, (_, i) => row(values, i)),
  ];
  const fourier = Float64Array.from(periods_s, (period_s) => fourierAmplitude(component, period_s));
  return [
    ...headerLines(outcome, product, part),
    `${String(dampings.length).padStart(4)} damping values for which spectra are computed:${dampings.map(fraction).join(',')}`,
    ...block('periods at which spectra computed', unitsOf({ unit: 'sec', unitCode: 1 }), Float64Array.from(periods_s)),
    ...block('values of approx Fourier spectrum', unitsOf(MOTIONS.VEL), fourier),
    ...dampings.flatMap((damping) => {
      const ordinates = ordinatesOf(component, { periods_s, damping, resample: true });
      return SPECTRA.flatMap(([name, key, motion]) =>
        block(`values of ${name} for Damping =${fraction(damping)}`, unitsOf(motion), ordinates[key]),
      );
    }),
    endLine(product, 'response spectra'),
  ].join('\n');
}

const fraction = (damping: number) => (Number(damping.toFixed(2)) === damping ? damping.toFixed(2) : String(damping));

/** In cm/s, unsmoothed, by Horner's rule. Unknown beyond Nyquist. */
function fourierAmplitude({ acc, dt_s }: Component, period_s: number): number {
  if (period_s < 2 * dt_s) return UNKNOWN;
  const angle = (2 * Math.PI * dt_s) / period_s;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  let [re, im] = [0, 0];
  for (let i = 0; i < acc.length; i++) {
    const next = re * cosine - im * sine + acc[i];
    im = re * sine + im * cosine;
    re = next;
  }
  return Math.hypot(re, im) * dt_s;
}
