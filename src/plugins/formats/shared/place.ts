import type { Site } from '../../../core/api.js';

export type Place = Pick<Site, 'housing' | 'floor' | 'depth_m'>;

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth', 'tenth'];
const FLOOR = /\b(\d+) ?(?:st|nd|rd|th)?[ -]*(?:floor|flr?|level|lvl|story)\b|\b(?:floor|level|piso|nivel) *(\d+)\b/i;
const BASEMENT = /\b(?:(?:sub-?)?basement|bsmt|s[oó]tano|subterr[aá]neo)\b/i;
const GROUND_FLOOR = /\b(?:(?:ground|grnd|gnd|main|street) (?:floor|flr?|level)|planta baja)\b/i;
const ROOF = /\b(?:roof|penthouse|mezzanine|azotea)\b/i;
const FREE_FIELD = /\b(?:free[ -]?field|campo libre|ground surface)\b|^(?:ground|surface)$/i;
const BOREHOLE = /\b(?:down[ -]?hole|bore[ -]?hole|pozo)\b/i;
const DEPTH = /(\d+(?:\.\d+)?) ?(m|ft|feet|')(?![a-z])/i;
const STRUCTURE =
  /\b(?:deck|abut(?:ment)?|pier|bent|span|crest|toe|gallery|embankment|bridge|dam|tunnel|wharf|footing|pile|girder|tower|column|estructura)\b/i;

/** From text that may be a station's name, where only a floor says anything: "Pacoima Dam" may lie beside the dam. */
export function floorIn(text = ''): Place {
  const plain = text.replace(/[a-z]+/gi, (word) => String(ORDINALS.indexOf(word.toLowerCase()) + 1 || word));
  const numbered = FLOOR.exec(plain);
  const number = numbered ? Number(numbered[1] ?? numbered[2]) : undefined;
  if (BASEMENT.test(text)) return { housing: 'building', floor: -(number || 1) };
  if (GROUND_FLOOR.test(text)) return { housing: 'building', floor: 0 };
  if (number !== undefined) return { housing: 'building', floor: number };
  return ROOF.test(text) ? { housing: 'building' } : {};
}

/** From a field that says where one sensor is: `12th Floor: Center`, `Deck: Middle of bridge`, `Downhole, 100 ft`. */
export function placeIn(text = ''): Place {
  const [, size, unit] = DEPTH.exec(text) ?? [];
  const depth_m = size ? Number((Number(size) * (/m/i.test(unit) ? 1 : 0.3048)).toFixed(2)) : undefined;
  if (BOREHOLE.test(text) || (depth_m && /\b(?:depth|deep)\b/i.test(text))) return { housing: 'borehole', depth_m };
  if (FREE_FIELD.test(text.trim())) return { housing: 'free-field' };
  const inBuilding = floorIn(text);
  return inBuilding.housing ? inBuilding : STRUCTURE.test(text) ? { housing: 'structure' } : {};
}
