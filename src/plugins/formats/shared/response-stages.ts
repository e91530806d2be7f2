import type { Response, ResponseFilter, ResponseStage } from '../../../core/api.js';
import { gainAt, polarityOf, type Complex } from '../../../signal/index.js';

/** The stages may differ this much from the overall sensitivity, as in evalresp. */
const GAIN_TOLERANCE = 0.05;

interface Analog {
  readonly zeros: Complex[];
  readonly poles: Complex[];
  /** Signed, with the polarity that its normalisation factor and zeros give. */
  readonly gain?: number;
  readonly frequency_hz?: number;
}

/** `overall` is the sensitivity that the metadata state for all stages together. Undefined if they do not reach counts. */
export function responseFrom(stages: readonly ResponseStage[], overall?: ResponseStage): Response | undefined {
  const analog = stages.map(analogOf);
  const input_unit = overall?.input_unit ?? stages.find(({ filter }) => filter?.kind === 'poles-zeros')?.input_unit;
  const frequency_hz = overall?.frequency_hz ?? stages.at(0)?.frequency_hz;
  const product = productOf(analog, frequency_hz);
  const sensitivity = overall?.gain ?? product;
  // A response that ends in volts lacks its digitiser.
  const output_unit = (overall ?? stages.findLast((stage) => stage.output_unit))?.output_unit ?? '';
  if (!sensitivity || !input_unit || /^(m?v|volts?)$/i.test(output_unit)) return undefined;
  const disagrees = product !== undefined && Math.abs(product / sensitivity - 1) > GAIN_TOLERANCE;
  return {
    input_unit,
    sensitivity,
    frequency_hz,
    poles_rad_s: analog.flatMap(({ poles }) => poles),
    zeros_rad_s: analog.flatMap(({ zeros }) => zeros),
    doubt: disagrees
      ? `the response's stages multiply to ${product.toPrecision(4)}, but its overall sensitivity, which was used, is ${sensitivity.toPrecision(4)}`
      : undefined,
    stages: stages.length > 0 ? stages : undefined,
  };
}

/** A symmetric filter is given by its first half, with the middle coefficient if their number is `ODD`. */
export function firFilter(given: readonly number[], symmetry = 'NONE'): ResponseFilter {
  const mirrored = symmetry === 'EVEN' ? given : symmetry === 'ODD' ? given.slice(0, -1) : [];
  return { kind: 'coefficients', variable: 'z', numerator: [...given, ...mirrored.toReversed()], denominator: [] };
}

/** Here digital filters count by their gain alone: they are flat nearly to Nyquist, and their delay is in the time stamps. */
function analogOf({ filter, gain, frequency_hz }: ResponseStage): Analog {
  if (filter?.kind !== 'poles-zeros' || filter.variable === 'z') return { zeros: [], poles: [], gain, frequency_hz };
  const scale = filter.variable === 'Hz' ? 2 * Math.PI : 1;
  const [zeros, poles] = [filter.zeros, filter.poles].map((roots) =>
    roots.map(([re, im]): Complex => [scale * re, scale * im]),
  );
  return { zeros, poles, gain: gain && gain * polarityOf(zeros) * Math.sign(filter.factor || 1), frequency_hz };
}

/** The gain of all stages at one frequency, if each states its own. */
function productOf(stages: readonly Analog[], at_hz = 1): number | undefined {
  const product = stages.reduce(
    (total, { zeros, poles, gain = NaN, frequency_hz = at_hz }) =>
      (total * gain * gainAt(zeros, poles, at_hz)) / gainAt(zeros, poles, frequency_hz),
    1,
  );
  return stages.length > 0 && Number.isFinite(product) ? product : undefined;
}
