import { NO_FINDINGS, orientationOf } from '../core/model/components.js';
import type { Earthquake } from '../core/model/earthquake.js';
import type { Component, Recording } from '../core/model/recording.js';
import type { Station } from '../core/model/station.js';
import { recordingId } from './identity.js';

export interface RecordingParts {
  readonly station?: Partial<Station>;
  readonly event?: Earthquake;
  /** `acc` is in cm/s². A channel that ends in E, N or Z needs no azimuth or dip. */
  readonly components: readonly (Pick<Component, 'channel' | 'dt_s'> & { readonly acc: ArrayLike<number> } & Partial<
      Omit<Component, 'acc'>
    >)[];
}

/** A recording from arrays in memory. */
export function createRecording({ station: given, event, components: parts }: RecordingParts): Recording {
  const components = parts.map((part): Component => {
    if (!(part.dt_s > 0 && part.dt_s < Infinity))
      throw new Error(`${part.channel}: dt_s is ${part.dt_s}; expected a number above 0`);
    if (!(part.acc?.length > 1)) throw new Error(`${part.channel}: acc needs at least two samples`);
    return {
      ...NO_FINDINGS,
      ...orientationOf(part.channel),
      history: 'unknown',
      offset_s: 0,
      header: {},
      ...part,
      acc: Float64Array.from(part.acc),
    };
  });
  if (components.length === 0 || new Set(components.map(({ channel }) => channel)).size < components.length) {
    throw new Error('a recording needs at least one component, and each needs its own channel');
  }
  const [{ channel, start_ns }] = components;
  const station = {
    network: '',
    code: '',
    location: '',
    sensor: channel.length === 3 ? channel.slice(0, 2) : '',
    ...given,
  };
  return {
    ...NO_FINDINGS,
    id: recordingId({ ...station, station: station.code }, event?.id, start_ns),
    station,
    event,
    components,
  };
}
