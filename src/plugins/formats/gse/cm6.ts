// The six-bit compression and the checksum of GSE (GSETT-3, Conference Room Paper 243).

const ALPHABET = '+-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const [MORE, NEGATIVE] = [32, 16];
const CHECKSUM_MODULUS = 100_000_000;

/** A number's first character has its sign and four bits, and each further one five. */
export function decodeCm6(text: string, count: number): Float64Array {
  const codes = new Int8Array(128).fill(-1);
  for (let i = 0; i < ALPHABET.length; i++) codes[ALPHABET.charCodeAt(i)] = i;
  const values = new Float64Array(count);
  let [filled, size, sign] = [0, 0, 0];
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) <= 32) continue;
    const code = codes[text.charCodeAt(i)] ?? -1;
    if (code < 0) throw new Error(`its CM6 data hold "${text[i]}", after ${filled} samples`);
    size = sign === 0 ? code & 15 : size * 32 + (code & 31);
    sign ||= code & NEGATIVE ? -1 : 1;
    if (code & MORE) continue;
    values[filled++] = sign * size;
    sign = 0;
  }
  if (filled < count) throw new Error(`it holds ${filled} samples, but its header says ${count}`);
  return values;
}

export function encodeCm6(values: Float64Array): string {
  const characters = Buffer.alloc(7 * values.length);
  let length = 0;
  for (const value of values) {
    const size = Math.abs(value);
    let shift = 0;
    while (size >>> shift > 15) shift += 5;
    for (let sign = value < 0 ? NEGATIVE : 0; shift >= 0; shift -= 5, sign = 0)
      characters[length++] = ALPHABET.charCodeAt(((size >>> shift) & 31) | sign | (shift > 0 ? MORE : 0));
  }
  return characters.toString('latin1', 0, length);
}

/** Undoes differences, in place. */
export function accumulate(values: Float64Array, times: number): Float64Array {
  for (let pass = 0; pass < times; pass++) for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

export function secondDifferences(values: Float64Array): Float64Array {
  return values.map((value, i) => value - 2 * (i > 0 ? values[i - 1] : 0) + (i > 1 ? values[i - 2] : 0));
}

/** As ObsPy works it out. It warns of a file that holds the absolute value of a negative sum. */
export function signedChecksum(values: Float64Array): number {
  return values.reduce((sum, value) => (sum + (value % CHECKSUM_MODULUS)) % CHECKSUM_MODULUS, 0);
}

/** The standard takes the absolute value, and many writers do not. */
export const checksum = (values: Float64Array): number => Math.abs(signedChecksum(values));

/** CALIB is displacement a count at the period CALPER. This is the acceleration a count that it stands for. */
export function step_cm_s2(calib_nm: number, calper_s: number): number {
  return calib_nm * 1e-7 * ((2 * Math.PI) / calper_s) ** 2;
}
