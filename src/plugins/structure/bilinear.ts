import { WASM_BASE64 } from './bilinear.generated.js';

interface Kernel {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  respond(from: number, to: number, parts: number, share: number): void;
}

// Node's types leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

export interface Bilinear {
  readonly period_s: number;
  /** Infinity for one that stays elastic. */
  readonly yield_cm: number;
}

export interface BilinearResponse {
  readonly peak_cm: number;
  /** At the last sample, with its sign. */
  readonly last_cm: number;
}

export const LANES = 8;
/** Central differences then shorten the period by at most 4e-5 of it. */
const STEPS_A_PERIOD = 200;

// Memory starts with four vectors of two lanes. A vector has nine slots, in the order of the kernel's constants.
const [SLOTS, U, PEAK] = [9, 5, 8];
const HEAD = LANES * SLOTS;
const PAGE_BYTES = 65536;
const slot = (lane: number, index: number) => 2 * ((lane >> 1) * SLOTS + index) + (lane & 1);

let shared: Kernel | undefined;

/**
 * ü + 2ζω·u̇ + f = −a per unit mass, from rest, with `a` linear between samples. The spring yields at ω²·yield, and then
 * hardens kinematically with `hardening` times its first slope. Damping is constant. Valid until the next one is made.
 */
export class BilinearBank {
  private readonly kernel: Kernel;
  private readonly head: Float64Array;

  constructor(
    private readonly acc: Float64Array,
    private readonly dt_s: number,
    private readonly damping: number,
    private readonly hardening: number,
  ) {
    this.kernel = shared ??= new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(WASM_BASE64, 'base64')))
      .exports;
    const { memory } = this.kernel;
    const lacking = 8 * (HEAD + acc.length) - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    this.head = new Float64Array(memory.buffer, 0, HEAD);
    new Float64Array(memory.buffer, 8 * HEAD).set(acc);
  }

  /** An oscillator's step depends on its own period alone, so its result does not depend on the others. */
  respond(oscillators: readonly Bilinear[]): BilinearResponse[] {
    const partsOf = ({ period_s }: Bilinear) => Math.max(1, Math.ceil((STEPS_A_PERIOD * this.dt_s) / period_s - 1e-9));
    const responses = new Map<Bilinear, BilinearResponse>();
    for (const parts of new Set(oscillators.map(partsOf))) {
      const alike = oscillators.filter((one) => partsOf(one) === parts);
      while (alike.length > 0) {
        const lanes = alike.splice(0, LANES);
        this.load(lanes, this.dt_s / parts);
        this.kernel.respond(8 * HEAD, 8 * (HEAD + this.acc.length - 1), parts, 1 / parts);
        lanes.forEach((one, lane) =>
          responses.set(one, { peak_cm: this.head[slot(lane, PEAK)], last_cm: this.head[slot(lane, U)] }),
        );
      }
    }
    return oscillators.map((one) => responses.get(one)!);
  }

  private load(lanes: readonly Bilinear[], step_s: number): void {
    this.head.fill(0);
    lanes.forEach(({ period_s, yield_cm }, lane) => {
      const omega = (2 * Math.PI) / period_s;
      const drag = this.damping * omega * step_s;
      const [keep, load] = [(1 - drag) / (1 + drag), step_s ** 2 / (1 + drag)];
      const spring = load * omega ** 2;
      // The stride before the first sample is the one that leaves no velocity there.
      const stride = (this.acc[0] * step_s ** 2) / 2;
      [keep, load, spring, spring * (1 - this.hardening), yield_cm, 0, stride].forEach(
        (value, index) => (this.head[slot(lane, index)] = value),
      );
    });
  }
}
