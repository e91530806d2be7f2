import { WASM_BASE64 } from './cholesky.generated.js';

/** The functions of assembly/cholesky.ts. */
export interface Machine {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  factorize(rows: number, columns: number, count: number, weights: number, matrices: number, factor: number): void;
  whiten(rows: number, columns: number, factor: number, b: number, row: number): void;
  dots(rows: number, columns: number, factor: number, row: number, first: number, into: number): void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Machine };
};

/** Enough for six components. */
const BYTES = 2 ** 23;
let machine: Machine | undefined;
let used = 0;

export function theMachine(): Machine {
  if (!machine) {
    machine = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(WASM_BASE64, 'base64'))).exports;
    machine.memory.grow(BYTES / 65536);
  }
  return machine;
}

/** Zeros in the machine's memory, valid until `release`. */
export function allocate(length: number): Float64Array {
  const array = new Float64Array(theMachine().memory.buffer, used, length).fill(0);
  used += 64 * Math.ceil(length / 8);
  return array;
}

export function release(): void {
  used = 0;
}
