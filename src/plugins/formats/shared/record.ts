/** One record of miniSEED 2 or 3, or a block of GCF, with its samples still encoded. */
export interface DataRecord {
  /** Of its first byte in the file. */
  readonly offset: number;
  readonly length: number;
  readonly codes: readonly [network: string, station: string, location: string, channel: string];
  /** With its time correction applied. */
  readonly start_ns: bigint;
  readonly dt_s: number;
  readonly count: number;
  /** 1 if a leap second was added during the record, and -1 if one was dropped. */
  readonly leap_s?: number;
  /** SEED's number for it. */
  readonly encoding: number;
  readonly littleEndian: boolean;
  readonly payload: Uint8Array;
  /** JSON: the extra headers of version 3, or an opaque blockette of version 2. */
  readonly extra?: Uint8Array;
}

export const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array) => new DataView(buffer, byteOffset, byteLength);

export function latin1(bytes: Uint8Array, from: number, to: number): string {
  let text = '';
  for (let i = from; i < Math.min(to, bytes.length); i++) text += String.fromCharCode(bytes[i]);
  return text;
}

export function recordFault(offset: number, fault: string): Error {
  return new Error(`the record at byte ${offset} ${fault}`);
}
