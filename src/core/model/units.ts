export const G_CM_S2 = 980.665;

export type Quantity = 'acceleration' | 'velocity' | 'displacement';

export interface Unit {
  readonly quantity: Quantity;
  /** Multiply by this to get cm/s², cm/s or cm. */
  readonly factor: number;
}

const LENGTHS_CM = new Map(Object.entries({ m: 100, cm: 1, mm: 0.1, um: 1e-4, nm: 1e-7, in: 2.54, ft: 30.48 }));
/** Words and their symbols, in English and in the languages of the agencies. */
const SPELLINGS: [RegExp, string][] = [
  [/^gals?\(cm\/.+\)$/, 'gal'],
  [/^[([](.*)[)\]]$/, '$1'],
  [/squared$/, '2'],
  [/per(?=se)/g, '/'],
  [/se(?:cond[eio]?|gundo|kunden?|[cgk])s?|(?<=\/)sn/g, 's'],
  [/^cent[ií]/, 'c'],
  [/^mill?[ií]-?/, 'm'],
  [/^micro-?/, 'u'],
  [/^nano/, 'n'],
  [/m(?:eter|[eè]tr[eio])s?/, 'm'],
  [/^inch(?:es)?/, 'in'],
  [/^f(?:ee|oo)t/, 'ft'],
  [/^cms(?=\/)/, 'cm'],
  [/^g'?s$/, 'g'],
  [/^gales$/, 'gal'],
];
const NAMED_CM_S2 = new Map(
  Object.entries({
    g: G_CM_S2,
    'g/10': G_CM_S2 / 10,
    '%g': G_CM_S2 / 100,
    mg: G_CM_S2 / 1e3,
    ug: G_CM_S2 / 1e6,
    gal: 1,
    gals: 1,
    mgal: 1e-3,
  }),
);

export const ACCELERATION_UNITS = 'cm/s2, m/s2, mm/s2, um/s2, nm/s2, gal, g, g/10, %g, mg';

/** Reads a unit however it is spelled: `cm/s^2`, `M/S**2`, `cm/sec/sec`, `m/seg/seg`, `m s-2`, `gal`. */
export function parseUnit(text: string): Unit | undefined {
  const typed = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s^*·.]/g, '')
    .replace('μ', 'u')
    .replace('−', '-');
  const plain = SPELLINGS.reduce((unit, [word, symbol]) => unit.replace(word, symbol), typed);
  const named = NAMED_CM_S2.get(plain);
  if (named) return { quantity: 'acceleration', factor: named };
  const [, length, perSecondSquared, perSecond] = /^([a-z]+?)(?:(\/s2|\/s\/s|\/ss|s-2)|(\/s|s-1))?$/.exec(plain) ?? [];
  const factor = LENGTHS_CM.get(length);
  if (!factor) return undefined;
  return { quantity: perSecondSquared ? 'acceleration' : perSecond ? 'velocity' : 'displacement', factor };
}
