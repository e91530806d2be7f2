// Checks of arguments, for callers without types. Each takes `{ name }`, so that its message can name the argument.

type Named = Readonly<Record<string, unknown>>;

function demand(values: Named, holds: (value: unknown) => boolean, wanted: string): void {
  for (const name in values) {
    const value = values[name];
    if (holds(value)) continue;
    const found = typeof value === 'string' ? `"${value}"` : Object(value) === value ? 'something else' : String(value);
    throw new RangeError(`${name} is ${found}; expected ${wanted}`);
  }
}

const isNumber = (value: unknown): value is number => typeof value === 'number';
const isSamples = (value: unknown) =>
  ArrayBuffer.isView(value) || (Array.isArray(value) && (value.length === 0 || isNumber(value[0])));
const isPositive = (value: unknown) => isNumber(value) && value > 0 && value < Infinity;
const isText = (value: unknown) => typeof value === 'string';
const fieldOf = (value: unknown, name: string) => (value as Named | null | undefined)?.[name];
const isPoint = (value: unknown) =>
  isNumber(fieldOf(value, 'latitude_deg')) && isNumber(fieldOf(value, 'longitude_deg'));
const isComponent = (value: unknown) => isSamples(fieldOf(value, 'acc')) && isNumber(fieldOf(value, 'dt_s'));

export const expect = {
  that: demand,
  number: (values: Named) => demand(values, isNumber, 'a number'),
  positive: (values: Named) => demand(values, isPositive, 'a number above 0'),
  text: (values: Named) => demand(values, isText, 'text'),
  list: (values: Named) => demand(values, Array.isArray, 'an array'),
  samples: (values: Named) => demand(values, isSamples, 'a Float64Array'),
  point: (values: Named) => demand(values, isPoint, '{ latitude_deg, longitude_deg }'),
  component: (values: Named) => demand(values, isComponent, 'a component'),
  recording: (values: Named) => demand(values, (value) => Array.isArray(fieldOf(value, 'components')), 'a recording'),
  fraction: (values: Named) =>
    demand(values, (value) => isNumber(value) && value >= 0 && value <= 1, 'a fraction from 0 to 1'),
  whole: (values: Named, least = 0) =>
    demand(values, (value) => Number.isInteger(value) && Number(value) >= least, `a whole number, at least ${least}`),
  oneOf: (values: Named, ...choices: string[]) =>
    demand(values, (value) => choices.includes(value as string), choices.join(' or ')),

  pair(x: ArrayLike<number>, y: ArrayLike<number>): void {
    expect.samples({ x, y });
    if (x.length !== y.length) throw new RangeError(`x has ${x.length} samples and y ${y.length}; expected as many`);
  },

  oscillators(periods_s: ArrayLike<number>, damping: number): void {
    demand({ periods_s }, (value) => isNumber(fieldOf(value, 'length')), 'an array');
    for (let k = 0; k < periods_s.length; k++)
      if (periods_s[k] !== 0) demand({ 'a period': periods_s[k] }, isPositive, 'seconds, at least 0');
    demand({ damping }, () => damping >= 0 && damping < 1, 'a fraction of critical, such as 0.05');
  },
};
