export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json | undefined };

/** Orders by code unit: the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** JSON with sorted keys, so that equal values give equal text. Nanosecond times become strings. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, canonical, indent);
}

function canonical(_key: string, item: unknown): unknown {
  if (typeof item === 'bigint') return String(item);
  if (item === null || typeof item !== 'object' || Array.isArray(item)) return item;
  return Object.fromEntries(Object.entries(item).sort(byKey));
}

const byKey = (a: [string, unknown], b: [string, unknown]) => compareText(a[0], b[0]);

/** The inverse of `toJson`: whole numbers under keys that end in `_ns` come back as bigint. */
export function fromJson(text: string): unknown {
  return JSON.parse(text, (key, item: unknown) =>
    key.endsWith('_ns') && typeof item === 'string' && /^-?\d+$/.test(item) ? BigInt(item) : item,
  );
}

/** A copy without undefined values, so that spreading it hides nothing. */
export function defined<T extends object>(value: T | undefined): Partial<T> {
  return Object.fromEntries(Object.entries(value ?? {}).filter(([, item]) => item !== undefined)) as Partial<T>;
}
