import { variableOf, type SeedChannel } from '../shared/seed-metadata.js';
import type { Blockette } from './blockettes.js';

/** The abbreviation headers, by their lookup codes. */
export interface Dictionaries {
  readonly units: Map<number, string>;
  readonly instruments: Map<number, string>;
  /** Blockettes 41 to 48: responses that channels share. A long filter takes several with one key. */
  readonly responses: Map<number, Blockette[]>;
}

/** Adds a response blockette to its channel. `shared` is the stage for which a dictionary's entry stands. */
export function addStage(channel: SeedChannel, block: Blockette, known: Dictionaries, shared?: number): void {
  // An entry has a key and a name, and then the fields of its twin in a station header, but for the stage's number.
  if (shared !== undefined) block.skip(4, '~');
  const stage = () => shared ?? block.number(2);
  const units = () => ({ input_unit: known.units.get(block.number(3)), output_unit: known.units.get(block.number(3)) });
  const numbers = (...widths: number[]) => widths.map((width) => block.number(width));
  // Errors follow each value.
  const roots = () => block.list(3, () => numbers(12, 12, 12, 12)).map(([re, im]) => [re, im] as const);
  const coefficients = () => block.list(4, () => numbers(12, 12)[0]);

  switch (block.type) {
    case 43:
    case 53: {
      const [variable, number, ends] = [variableOf(block.text(1)), stage(), units()];
      const [factor, frequency_hz] = numbers(12, 12);
      const filter = { kind: 'poles-zeros', variable, factor, frequency_hz, zeros: roots(), poles: roots() } as const;
      return channel.add(number, { ...ends, filter });
    }
    case 44:
    case 54: {
      const [variable, number, ends] = [variableOf(block.text(1)), stage(), units()];
      const filter = {
        kind: 'coefficients',
        variable,
        numerator: coefficients(),
        denominator: coefficients(),
      } as const;
      return channel.add(number, { ...ends, filter });
    }
    case 47:
    case 57: {
      const [number, rate_hz, factor, offset, delay_s, correction_s] = [stage(), ...numbers(10, 5, 5, 11, 11)];
      return channel.add(number, { decimation: { rate_hz, factor, offset, delay_s, correction_s } });
    }
    case 48:
    case 58:
      return channel.add(stage(), { gain: block.number(12), frequency_hz: block.number(12) });
    case 41:
    case 61: {
      const number = stage();
      if (shared === undefined) block.skip('~');
      const [symmetry, ends, count] = [block.text(1), units(), block.number(4)];
      // A filter that runs on in the next blockette states its whole count in each.
      const values: number[] = [];
      while (values.length < count && !block.isAtEnd) values.push(block.number(14));
      return channel.addFir(number, ends, symmetry, values);
    }
    case 60:
      block.list(2, () => {
        const number = block.number(2);
        for (const key of block.list(2, () => block.number(4))) {
          const entries = known.responses.get(key);
          if (!entries) throw new Error(`a channel refers to the response ${key}, which its dictionary lacks`);
          for (const entry of entries) addStage(channel, entry.again(), known, number);
        }
      });
      return;
    default:
      if ([42, 45, 46, 55, 56, 62].includes(block.type)) channel.isLinear = false;
  }
}
