import { createHash } from 'node:crypto';
import { toJson } from '../json.js';
import { warningCodes } from '../model/components.js';
import type { Branch, Dropped, Findings, Recording } from '../model/recording.js';

export function sha256(content: string | ArrayBufferView): string {
  const bytes =
    typeof content === 'string' ? content : new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  return createHash('sha256').update(bytes).digest('hex');
}

// Arrays are immutable and shared between steps, so each is hashed once.
const digests = new WeakMap<Float64Array, string>();

function digestOf(samples: Float64Array | undefined): string | undefined {
  if (!samples) return undefined;
  if (!digests.has(samples)) digests.set(samples, sha256(samples));
  return digests.get(samples);
}

/** A digest of a recording's samples and their times. */
export function digestSamples({ components }: Recording): string {
  const parts = components.map(({ channel, dt_s, start_ns, acc, vel, dis }) => [
    channel,
    dt_s,
    start_ns,
    digestOf(acc),
    digestOf(vel),
    digestOf(dis),
  ]);
  return sha256(toJson(parts));
}

/** Of any value. Equal contents give equal digests, whatever the order of their keys. */
export function digestValue(value: unknown): string {
  const within = new Set<unknown>();
  const plain = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null || item instanceof Date) return item;
    if (ArrayBuffer.isView(item)) return sha256(item);
    if (within.has(item)) return 'itself';
    within.add(item);
    const result =
      item instanceof Map || item instanceof Set || Array.isArray(item)
        ? [...item].map(plain)
        : Object.fromEntries(Object.entries(item).map(([key, inner]) => [key, plain(inner)]));
    within.delete(item);
    return result;
  };
  return sha256(toJson([plain(value)]));
}

/** By part: `samples`, `orientation`, `measures`, `spectra`, `labels`, `warnings`, `grade`, `station`, `event` and `status`. */
type PartDigests = Readonly<Record<string, string>>;

export interface Digests {
  readonly input: PartDigests;
  readonly branches: Readonly<Record<string, PartDigests>>;
}

/** They leave out the wording of warnings and reasons, which may change. */
export function digestsOf(input: Recording, branches: readonly Branch[]): Digests {
  return {
    input: digestParts(input, []),
    branches: Object.fromEntries(
      branches.map(({ name, recording, dropped }) => [name, digestParts(recording, dropped)]),
    ),
  };
}

function digestParts(recording: Recording, dropped: readonly Dropped[]): PartDigests {
  const { components, station, event = null } = recording;
  const ofEach = (part: (owner: Findings) => unknown) => sha256(JSON.stringify([recording, ...components].map(part)));
  const sorted = <T>(named: Readonly<Record<string, T>>, part: (value: T) => unknown) =>
    Object.keys(named)
      .sort()
      .map((name) => [name, part(named[name])]);
  const numbers = (values: ArrayLike<number>) => sha256(Float64Array.from(values));
  return {
    samples: digestSamples(recording),
    orientation: sha256(toJson(components.map((one) => [one.channel, one.azimuth_deg, one.dip_deg]))),
    measures: ofEach(({ measures }) => sorted(measures, ({ value, unit }) => [value, unit])),
    spectra: ofEach(({ spectra }) =>
      sorted(spectra, (one) => [
        one.quantity,
        one.axis,
        one.unit,
        one.damping,
        numbers(one.abscissae),
        numbers(one.values),
      ]),
    ),
    labels: ofEach(({ labels }) => sorted(labels, String)),
    warnings: ofEach(warningCodes),
    ...(recording.grade && { grade: ofEach(({ grade, doubts }) => [grade, doubts]) }),
    station: sha256(toJson(station)),
    event: sha256(toJson(event)),
    status: sha256(toJson(dropped.map(({ channel, status }) => [channel, status]))),
  };
}
