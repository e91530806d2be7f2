import { directionOf, titleAsCode, type Direction } from '../../../toolkit/index.js';

const ENDING = /\.(txt|csv|tsv|dat|asc|acc|xy|prn|smc|[avd]t2)$/i;

/**
 * For a file with no codes: the direction that its name states, and the rest of the name, which its siblings share.
 * A bare number is not taken for an azimuth, since it more often counts records.
 */
export function splitName(fileName: string): { station: string; direction?: Direction } {
  const stem = fileName.replace(ENDING, '').replace(/(?<![a-z])(N-S|E-W|U-D)(?![a-z])/i, (pair) => pair[0] + pair[2]);
  const words = stem.split(/[\s._()-]+/).filter(Boolean);
  const at = words.findLastIndex((word) => !/^(\d+|[stlw]|long|ver|dn|we|tr|ln)$/i.test(word) && directionOf(word));
  const axis = at < 0 ? words.findLastIndex((word, i) => i === words.length - 1 && /^[LT]$/.test(word)) : at;
  if (axis < 0) return { station: titleAsCode(stem) };
  return { station: titleAsCode(words.toSpliced(axis, 1).join('_')) || 'record', direction: directionOf(words[axis]) };
}
