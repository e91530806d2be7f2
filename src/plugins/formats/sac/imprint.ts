import { housingNamed, imprintFrom, type Imprint } from '../shared/imprint.js';
import { UNDEFINED, WORDS, WORDS_AT } from './layout.js';

// SAC has no comments, so the imprint takes the labels of picks. SAC shows a label only where its time is set.

const PLACES = {
  hash: ['kt0', 'kt1', 'kt2', 'kt3'],
  pipeline: ['kt4', 'kt5'],
  publisher: ['kt6', 'kt7', 'kt8', 'kt9'],
  grade: ['kf'],
  housing: ['ka'],
} as const;
const KEYS = Object.keys(PLACES) as (keyof typeof PLACES)[];
const SHORT_HOUSINGS: Record<string, string> = { 'free-field': 'free', structure: 'struct' };

/** The hash keeps its first 32 digits. A name that had to be cut ends in `~`. */
export function imprintWords(imprint: Imprint): Record<string, string> {
  const { hash, housing = '' } = imprint;
  const short = { ...imprint, hash: hash?.slice(0, 32), housing: SHORT_HOUSINGS[housing] ?? housing };
  const words = KEYS.flatMap((key) => {
    const [text, room] = [inAscii(short[key] ?? ''), 8 * PLACES[key].length];
    const fitted = text.length > room ? `${text.slice(0, room - 1)}~` : text;
    return PLACES[key].map((word, i) => [word, fitted.slice(8 * i, 8 * i + 8)] as const);
  });
  return Object.fromEntries(words);
}

/** From the header of a binary file that has our mark. */
export function sacImprint(head: Uint8Array): Imprint {
  const wordAt = (word: string) => {
    const at = WORDS_AT + 8 * WORDS.indexOf(word);
    const text = Buffer.from(head.subarray(at, at + 8)).toString('latin1');
    return text.trim() === String(UNDEFINED) ? '' : text;
  };
  const found = imprintFrom(Object.fromEntries(KEYS.map((key) => [key, PLACES[key].map(wordAt).join('')])));
  // Version 1 of the writer left these labels to the user.
  return /^[\da-f]{32}$/.test(found.hash ?? '') ? imprintFrom({ ...found, housing: housingIn(found.housing) }) : {};
}

/** By KA. */
export function housingIn(word?: string) {
  return housingNamed(Object.keys(SHORT_HOUSINGS).find((name) => SHORT_HOUSINGS[name] === word) ?? word);
}

const inAscii = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '?');
