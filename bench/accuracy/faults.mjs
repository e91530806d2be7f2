// Faults to put into sound records. Each takes a recording, the component to spoil, the span of samples that the sound
// record's result covers, and a source of random numbers. It returns the spoilt recording.
import { applyBiquads, butterworth, mean, minus, peak } from '../../dist/signal/index.js';

const between = (random, low, high) => low + random() * (high - low);
const logBetween = (random, low, high) => low * (high / low) ** random();
const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const heightOf = (acc) => peak(minus(acc, mean(acc)));

/** Counts stay whole. The header goes, so that only the samples can give the fault away. */
const withSamples = (component, acc) => ({
  ...component,
  header: {},
  acc: component.uncalibrated === 'counts' ? acc.map(Math.round) : acc,
});

const inOne = (change) => (recording, target, span, random) => ({
  ...recording,
  components: recording.components.map((one) =>
    one === target ? withSamples(one, change(one.acc.slice(), one.dt_s, span, random)) : one,
  ),
});

const inAll = (changeFor) => (recording, _target, _span, random) => {
  const change = changeFor(random);
  return { ...recording, components: recording.components.map((one) => withSamples(one, change(one.acc, one.dt_s))) };
};

/** A stretch of this many seconds, anywhere in the span. */
function stretch([first, last], dt_s, random, least_s, most_s) {
  const count = Math.max(1, Math.round(logBetween(random, least_s, most_s) / dt_s));
  const from = Math.floor(between(random, first + 1, last - count - 1));
  return [from, from + count];
}

function clipped(acc, random) {
  const [level, limit] = [mean(acc), between(random, 0.25, 0.7) * heightOf(acc)];
  return acc.map((value) => Math.max(level - limit, Math.min(level + limit, value)));
}

export const FAULTS = {
  'gap of zeros, 0.1 to 5 s': inOne((acc, dt_s, span, random) => acc.fill(0, ...stretch(span, dt_s, random, 0.1, 5))),
  'gap bridged by a line, 0.2 to 5 s': inOne((acc, dt_s, span, random) => {
    const [from, to] = stretch(span, dt_s, random, 0.2, 5);
    for (let i = from; i < to; i++) acc[i] = acc[from] + ((acc[to] - acc[from]) * (i - from)) / (to - from);
    return acc;
  }),
  'stuck to the end': inOne((acc, dt_s, span, random) => {
    const [from] = stretch(span, dt_s, random, 2, 2);
    return acc.fill(acc[from], from);
  }),
  'zeros for the first 2 to 10 s': inOne((acc, dt_s, [first], random) =>
    acc.fill(0, 0, first + Math.round(between(random, 2, 10) / dt_s)),
  ),
  'clipped at 25 to 70%': inOne((acc, _dt_s, _span, random) => clipped(acc, random)),
  'clipped, then low-passed': inOne((acc, dt_s, _span, random) => {
    const [level, corner_hz] = [mean(acc), (between(random, 0.4, 0.8) * 0.5) / dt_s];
    const sections = butterworth('lowpass', 4, corner_hz, dt_s);
    return minus(applyBiquads(minus(clipped(acc, random), level), sections, true), -level);
  }),
  'spike of 1 to 10 peaks': inOne((acc, dt_s, span, random) => {
    acc[stretch(span, dt_s, random, dt_s, dt_s)[0]] += logBetween(random, 1, 10) * heightOf(acc);
    return acc;
  }),
  'burst of 1.5 to 10 peaks, 0.1 to 2 s': inOne((acc, dt_s, span, random) => {
    const [[from, to], size] = [stretch(span, dt_s, random, 0.1, 2), logBetween(random, 1.5, 10) * heightOf(acc)];
    for (let i = from; i < to; i++) acc[i] += size * between(random, -1, 1);
    return acc;
  }),
  'one channel 10 to 1000 times too weak': inOne((acc, _dt_s, _span, random) => {
    const gain = logBetween(random, 1e-3, 0.1);
    return acc.map((value) => gain * value);
  }),
  'wrong unit, by 100 or 981': inAll((random) => {
    const gain = [100, 981, 1 / 100, 1 / 981][Math.floor(4 * random())];
    return (acc) => acc.map((value) => gain * value);
  }),
  'noise alone': inAll((random) => (acc, dt_s) => {
    const size = heightOf(acc.subarray(0, Math.round(2 / dt_s))) / 2;
    return acc.map(() => acc[0] + size * normal(random));
  }),
  'origin 1 to 4 minutes off': (recording, _target, _span, random) => {
    const shift_ns = BigInt(Math.round((random() < 0.5 ? -1 : 1) * between(random, 60, 240) * 1e9));
    return { ...recording, event: { ...recording.event, time_ns: recording.event.time_ns + shift_ns } };
  },
};
