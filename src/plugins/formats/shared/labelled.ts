import { channelOf, directionOf, type Direction } from '../../../toolkit/index.js';
import { unread, type Doubts } from './claims.js';

/** The cells of a line of names or numbers, under any separator that a spreadsheet saves. */
export function cellsIn(line = ''): string[] {
  const separator = [/;/, /\t/, /,/].find((one) => one.test(line)) ?? /\s+/;
  return line
    .replace(/^#\s*|"/g, '')
    .split(separator)
    .map((cell) => cell.trim());
}

const SPANISH = new Map(Object.entries({ NORTE: 'N', SUR: 'S', ESTE: 'E', OESTE: 'W', EO: 'EW' }));

/** A component's direction by its name, and a doubt if the name says none. */
export function axisNamed(name: string): Direction & { warn: Doubts } {
  const plain = SPANISH.get(name.toUpperCase().replace('-', '')) ?? name;
  return { ...channelOf(plain), warn: unread(['direction', name, directionOf(plain)]) };
}
