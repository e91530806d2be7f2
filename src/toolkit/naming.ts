import { addSeconds, isVertical, type Component, type Outcome, type Recording, type Station } from '../core/api.js';
import { sha256 } from '../core/trail/digest.js';
import { expect } from '../signal/expect.js';
import { trapezoids } from '../signal/integrate.js';

/** A component as writers name it. */
export interface Product {
  /** Missing for the input. */
  readonly branch?: string;
  readonly recording: Recording;
  readonly component: Component;
  /** Three characters, as SEED wants them. Its last one is unique within the recording. */
  readonly channel: string;
  /** ESM's code, such as CV or AB, with `_BRANCH` where two branches would share it. */
  readonly processing: string;
}

export interface Series {
  /** CTS is ours: no reader of ESM's files may take counts for cm/s². */
  readonly type: 'ACC' | 'VEL' | 'DIS' | 'CTS';
  readonly samples: Float64Array;
}

/** The unit of each type of series. */
export const SERIES_UNITS = { ACC: 'cm/s^2', VEL: 'cm/s', DIS: 'cm', CTS: 'counts' } as const;

/** Only letters, digits and `_`. */
export const underscored = (text: string): string => text.replace(/[^A-Za-z0-9]/g, '_');

/** The input's components, and then those of every branch. */
export function productsOf({ input, branches }: Outcome): { inputs: Product[]; results: Product[] } {
  expect.recording({ input });
  const channels = seedChannels(input.station, [input, ...branches.map(({ recording }) => recording)]);
  const channelOf = ({ channel }: Component) => channels.get(channel) ?? channel;
  const codeOf = ({ manual, method }: Component) => `${manual ? 'M' : 'A'}${underscored(method || 'X').toUpperCase()}`;
  const suffixOf = distinctNames();
  const results = branches.flatMap(({ name, recording }) => {
    const suffix = suffixOf(underscored(name).toUpperCase());
    const others = branches.flatMap((other) => (other.name === name ? [] : other.recording.components.map(codeOf)));
    return recording.components.map((component) => {
      const code = codeOf(component);
      const processing = others.includes(code) ? `${code}_${suffix}` : code;
      return { branch: name, recording, component, channel: channelOf(component), processing };
    });
  });
  const inputs = input.components.map((component) => ({
    recording: input,
    component,
    channel: channelOf(component),
    processing: component.history === 'processed' ? 'IN' : 'CV',
  }));
  return { inputs, results };
}

/** Returns each name as it is the first time, and numbered after that. */
export function distinctNames(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let free = name;
    for (let n = 2; taken.has(free); n++) free = `${name}_${n}`;
    taken.add(free);
    return free;
  };
}

/** The time series of a product. A result without velocity and displacement gets them by trapezoids. */
export function seriesOf({ branch, component }: Product): Series[] {
  expect.component({ component });
  const { acc, dt_s, uncalibrated } = component;
  const integrates = branch !== undefined && !uncalibrated;
  const vel = component.vel ?? (integrates ? trapezoids(acc, dt_s) : undefined);
  const dis = component.dis ?? (integrates && vel ? trapezoids(vel, dt_s) : undefined);
  const series: Series[] = [{ type: !uncalibrated ? 'ACC' : uncalibrated === 'counts' ? 'CTS' : 'VEL', samples: acc }];
  if (vel) series.push({ type: 'VEL', samples: vel });
  if (dis) series.push({ type: 'DIS', samples: dis });
  return series;
}

/** Derived traces read back as a recording of their own: no sensor has four horizontals. */
export const derivedSensor = (sensor: string): string => `${sensor}-derived`;

/** For formats that demand a start time: an input without one is placed at the start of 1970. */
export function startOrPlaceholder({ start_ns, offset_s }: Pick<Component, 'start_ns' | 'offset_s'>): bigint {
  return start_ns ?? addSeconds(0n, offset_s);
}

/** ESM's `NET.STA.LOC.CHA.D.EVENT.TYPE.PROCESSING`, from the recording's id, so that no two recordings share it. */
export function fileStem({ recording, channel, processing }: Product, type: string): string {
  expect.recording({ recording });
  expect.text({ type });
  const parts = recording.id.split('.');
  const [sensor, event] =
    parts.length === 5 ? [parts.slice(0, 4).join('.'), parts[4]] : [`${recording.id}.`, 'undated'];
  return `${sensor}${channel.slice(-1)}.D.${event}.${type}.${processing}`;
}

export interface SeedCodes {
  readonly network: string;
  readonly station: string;
  readonly location: string;
  /** Present when a code had to be hashed: tells apart even two stations whose short codes agree. */
  readonly fingerprint?: string;
}

/** Codes within SEED's limits. A long code is never cut, which would merge neighbouring stations. */
export function seedCodes({ network, code, location }: Station): SeedCodes {
  expect.text({ network, code, location });
  const hashed = (text: string, length: number) => base36(parseInt(sha256(text).slice(0, 12), 16), length);
  const isNetwork = /^[A-Z0-9]{0,2}$/.test(network);
  const isLocation = /^[A-Z0-9]{0,2}$/.test(location);
  // K-NET's 000 to 999 and KiK-net's H00 to H99 all fit in two digits of base 36.
  const nied = /^([A-Z]{3})([\dH])(\d\d)$/.exec(code);
  const packed = nied ? nied[1] + base36(Number(nied[2].replace('H', '10') + nied[3]), 2) : code;
  const isStation = isNetwork && /^[A-Z0-9]{1,5}$/.test(packed);
  return {
    network: (isNetwork && network) || 'XX',
    station: isStation ? packed : hashed(JSON.stringify([network, code]), 5),
    location: isLocation ? location : hashed(location, 2),
    fingerprint: isStation && isLocation ? undefined : sha256(JSON.stringify([network, code, location])).slice(0, 16),
  };
}

function base36(value: number, length: number): string {
  return value.toString(36).toUpperCase().padStart(length, '0').slice(-length);
}

function seedChannels({ sensor }: Station, recordings: readonly Recording[]): Map<string, string> {
  const prefix = /^[A-Z]{2}$/.test(sensor) ? sensor : 'HN';
  const components = recordings.flatMap((recording) => recording.components);
  const isSeed = ({ channel }: Component) => /^[A-Z]{2}[A-Z0-9]$/.test(channel) && channel.startsWith(prefix);
  const names = new Map(components.filter(isSeed).map(({ channel }) => [channel, channel]));
  for (const component of components) {
    if (names.has(component.channel)) continue;
    const taken = new Set(names.values());
    const letter = [...`${letterOf(component)}231456789ABCDFGHIJKLMOPQSUVWXY`].find((x) => !taken.has(prefix + x));
    if (!letter) throw new Error('the recording has more channels than SEED has orientation codes');
    names.set(component.channel, prefix + letter);
  }
  return names;
}

function letterOf(component: Component): string {
  const { channel, azimuth_deg } = component;
  if (channel === 'FN') return 'R';
  if (channel === 'FP') return 'T';
  if (isVertical(component)) return 'Z';
  return azimuth_deg === 0 || azimuth_deg === 360 ? 'N' : azimuth_deg === 90 ? 'E' : '';
}
