import { InvalidArgumentError, type Command } from 'commander';
import type { Scope } from '../apps/fetch/scope.js';
import type { SourceOptions } from '../apps/fetch/session.js';
import { parseTime } from '../core/model/time.js';
import type { EventSearch } from '../core/plugins/source.js';
import { collect } from './flags.js';
import { numberOf } from './scale-flags.js';
import { log } from './terminal.js';

export interface SourceFlagValues {
  from: string[];
  catalog?: string;
  option?: string[];
  plugin?: string[];
  credentials?: string;
  since?: bigint;
  minMagnitude?: number;
  region?: EventSearch['region'];
  radiusKm?: number;
  beforeS?: number;
  afterS?: number;
  network?: string[];
  station?: string[];
  channel?: string[];
  allSensors?: boolean;
  timeoutS?: number;
  retries?: number;
  connections?: number;
  maxReplyMb?: number;
}

export function timeOf(text: string): bigint {
  const time_ns = parseTime(text);
  if (time_ns === undefined)
    throw new InvalidArgumentError('Expected a UTC time, such as 2019-07-06 or 2019-07-06T03:00.');
  return time_ns;
}

function regionOf(text: string): EventSearch['region'] {
  const [south_deg, north_deg, west_deg, east_deg, ...more] = text.split(',').map(numberOf);
  if (east_deg === undefined || more.length > 0)
    throw new InvalidArgumentError('Expected SOUTH,NORTH,WEST,EAST, in degrees.');
  return { south_deg, north_deg, west_deg, east_deg };
}

const codes = (text: string, earlier: string[] = []) => [...earlier, ...text.split(/[,\s]+/).filter(Boolean)];

/** The flags of the commands that ask data centres. */
export function withSourceFlags(command: Command): Command {
  return command
    .requiredOption('--from <centre>', "a centre's name, an FDSN base URL, or SOURCE=ADDRESS; may be repeated", collect)
    .option('--catalog <centre>', 'take the events from this centre instead')
    .option('--since <time>', 'search for events from this time (UTC)', timeOf)
    .option('--min-magnitude <m>', 'search for events of at least this magnitude', numberOf)
    .option('--region <s,n,w,e>', 'search for events between these latitudes and longitudes', regionOf)
    .option('--radius-km <km>', 'take stations this near the epicentre (default: by magnitude)', numberOf)
    .option('--before-s <seconds>', 'start this long before the origin time (default: 60)', numberOf)
    .option('--after-s <seconds>', 'end this long after it (default: by magnitude)', numberOf)
    .option('--network <code,...>', 'only these networks; * and ? are wildcards', codes)
    .option('--station <code,...>', 'only these stations', codes)
    .option('--channel <code,...>', 'in order of preference (default: HN,HG,HL,EN,BN,HH,BH)', codes)
    .option('--all-sensors', 'take every sensor of a station, and not only the first that has data')
    .option('--option <source.option=value>', 'set an option of a source; may be repeated', collect)
    .option('--plugin <module>', 'load more sources from a file or a package; may be repeated', collect)
    .option('--credentials <file>', 'passwords and tokens, by host, as YAML')
    .option('--timeout-s <seconds>', 'give up on a server that is silent this long (default: 60)', numberOf)
    .option('--retries <n>', 'send a failed request again this often (default: 3)', numberOf)
    .option('--connections <n>', 'the most at once to one host (default: 3)', numberOf)
    .option('--max-reply-mb <mb>', 'refuse a larger reply (default: 256)', numberOf);
}

export function sourceOptionsOf(flags: SourceFlagValues): SourceOptions & Scope {
  const { from, catalog, credentials, retries, connections } = flags;
  return {
    ...{ from, catalog, credentials, retries, connections, log },
    networks: flags.network,
    stations: flags.station,
    channels: flags.channel,
    options: flags.option,
    plugins: flags.plugin,
    radius_km: flags.radiusKm,
    before_s: flags.beforeS,
    after_s: flags.afterS,
    all_sensors: flags.allSensors,
    timeout_s: flags.timeoutS,
    max_reply_mb: flags.maxReplyMb,
  };
}
