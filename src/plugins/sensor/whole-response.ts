import { parseUnit, Rejection, type Response, type ResponseStage } from '../../core/api.js';
import { polarityOf, transferAt, type Complex } from '../../signal/index.js';
import type { Transfer } from './deconvolve.js';

// Every stage of a response, by the SEED manual's appendix C and with evalresp's conventions.

type Shape = (hz: number) => Complex;

const ORDER = { displacement: 0, velocity: 1, acceleration: 2 };
/** evalresp's limits: on the stages' product against the overall sensitivity, and on a FIR filter's sum against 1. */
const [GAIN_TOLERANCE, SUM_TOLERANCE] = [0.05, 0.02];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const scaled = ([re, im]: Complex, factor: number): Complex => [re * factor, im * factor];
const over = (top: Complex, [c, d]: Complex): Complex => scaled(times(top, [c, -d]), 1 / (c * c + d * d));
const turn = (angle: number): Complex => [Math.cos(angle), Math.sin(angle)];
const size = (value: Complex) => Math.hypot(...value);

/** Counts for one unit of the first stage's input, at any frequency. */
export function wholeResponse({ stages, frequency_hz }: Response): Shape {
  if (!stages)
    throw new Rejection('its response has no stages; add StationXML, RESP or dataless SEED, or use another method');
  const parts = stages.map((stage, i) => stageResponse(stage, `stage ${i + 1} of its response`, frequency_hz));
  return (hz) => parts.reduce<Complex>((product, part) => times(product, part(hz)), [1, 0]);
}

/** The whole response to the motion that the sensor follows, with what the trail should know of it. */
export function wholeTransfer(response: Response, isAccelerometer: boolean, dt_s: number) {
  const whole = wholeResponse(response);
  const { stages = [], frequency_hz: stated_hz, input_unit } = response;
  const [overall, first] = [input_unit, stages[0].input_unit ?? input_unit].map(parseUnit);
  if (!first || first.quantity !== overall?.quantity)
    throw new Rejection(`its sensitivity is to ${input_unit}, but its first stage to ${stages[0].input_unit}`);
  // Each derivative divides the response by iω.
  const steps = ORDER[isAccelerometer ? 'acceleration' : 'velocity'] - ORDER[first.quantity];
  const followed: Shape = (hz) => times(whole(hz), scaled(turn((-steps * Math.PI) / 2), (2 * Math.PI * hz) ** -steps));
  const frequency_hz = stated_hz || 1;
  const [reference, polarity] = [size(followed(frequency_hz)), Math.sign(followed(frequency_hz)[0]) || 1];
  if (!(reference > 0 && reference < Infinity))
    throw new Rejection(`its response's stages have no gain at ${frequency_hz} Hz`);

  const transfer: Transfer = {
    isVelocity: !isAccelerometer,
    scale: (polarity * first.factor) / reference,
    reference,
    at: (hz) => scaled(followed(hz), polarity),
  };
  // A seismometer's phase at this frequency need not tell its polarity.
  const sign = isAccelerometer && steps === 0 ? polarity : Math.sign(response.sensitivity);
  const sensitivity = (sign * size(whole(frequency_hz)) * overall.factor) / first.factor;
  const disagrees = Math.abs(sensitivity / response.sensitivity - 1) > GAIN_TOLERANCE;
  const doubt = disagrees
    ? `the response's stages, which were used, multiply to ${sensitivity.toPrecision(4)}, but its overall sensitivity is ${response.sensitivity.toPrecision(4)}`
    : response.doubt && "the response's stages, which were used, disagree with its overall sensitivity";
  const last = stages.findLast(({ decimation }) => decimation)?.decimation;
  const rate_hz = last ? last.rate_hz / last.factor : 1 / dt_s;
  const otherRate =
    Math.abs(rate_hz * dt_s - 1) > 0.01 &&
    `the response's filters end at ${rate_hz} Hz, but the trace has ${1 / dt_s} Hz`;
  return {
    transfer,
    doubt: doubt || otherRate,
    facts: { stages: stages.length, sensitivity, input_unit, frequency_hz },
  };
}

function stageResponse(stage: ResponseStage, name: string, overall_hz?: number): Shape {
  const { gain, frequency_hz = 0, filter } = stage;
  if (!gain) throw new Rejection(`${name} has no gain`);
  const shape = shapeOf(stage, name);
  // A filter's own normalisation is trusted only where it is stated at the frequency of the overall sensitivity.
  const isTrusted =
    frequency_hz === overall_hz && (filter?.kind !== 'poles-zeros' || filter.frequency_hz === overall_hz);
  const factor = filter?.kind === 'poles-zeros' ? filter.factor : 1;
  const norm = isTrusted ? factor : Math.sign(factor || 1) / size(shape(frequency_hz));
  if (!Number.isFinite(norm))
    throw new Rejection(`${name} passes nothing at ${frequency_hz} Hz, where its gain is stated`);
  return (hz) => scaled(shape(hz), gain * norm);
}

function shapeOf({ filter, decimation }: ResponseStage, name: string): Shape {
  if (filter?.kind === 'list') throw new Rejection(`${name} is a list of values, which cannot be removed`);
  const counts =
    filter?.kind === 'poles-zeros' ? [filter.zeros, filter.poles] : [filter?.numerator, filter?.denominator];
  if (!filter || counts.every((list) => !list?.length)) return () => [1, 0];
  if (filter.variable !== 'z') {
    if (filter.kind === 'coefficients')
      throw new Rejection(`${name} has analogue coefficients, which cannot be removed`);
    const { zeros, poles, variable } = filter;
    return (hz) => scaled(transferAt(zeros, poles, variable === 'Hz' ? hz / (2 * Math.PI) : hz), polarityOf(zeros));
  }

  if (!decimation?.rate_hz) throw new Rejection(`${name} is a digital filter, but has no sampling rate`);
  const angle = (hz: number) => (2 * Math.PI * hz) / decimation.rate_hz;
  if (filter.kind === 'poles-zeros')
    return (hz) => over(rootProduct(filter.zeros, turn(angle(hz))), rootProduct(filter.poles, turn(angle(hz))));
  const { numerator, denominator } = filter;
  if (denominator.length > 0) return (hz) => over(series(numerator, angle(hz)), series(denominator, angle(hz)));

  const sum = numerator.reduce((total, value) => total + value, 0);
  const norm = Math.abs(sum - 1) > SUM_TOLERANCE ? 1 / sum : 1;
  // Recorders take a symmetric filter's whole delay out of the time stamps. Of another's, they state how much.
  const isSymmetric = numerator.every((value, i) => value === numerator.at(-1 - i));
  const lead = isSymmetric ? (numerator.length - 1) / 2 : decimation.correction_s * decimation.rate_hz;
  return (hz) => times(series(numerator, angle(hz)), scaled(turn(lead * angle(hz)), norm));
}

function rootProduct(roots: readonly Complex[], [re, im]: Complex): Complex {
  return roots.reduce<Complex>((product, root) => times(product, [re - root[0], im - root[1]]), [1, 0]);
}

/** Σ c[k]·exp(-i·k·angle), by Horner's rule. */
function series(coefficients: readonly number[], angle: number): Complex {
  const [c, s] = turn(-angle);
  let [re, im] = [0, 0];
  for (let k = coefficients.length - 1; k >= 0; k--) {
    const next = re * c - im * s + coefficients[k];
    im = re * s + im * c;
    re = next;
  }
  return [re, im];
}
