import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import {
  defineSource,
  type RecordSearch,
  type SourceChannel,
  type SourceContext,
  type SourceFile,
} from '../../core/api.js';
import { responsesFrom } from './bulk.js';
import { serviceAt } from './query.js';
import { listChannels } from './station-service.js';

const DAY_MS = 86_400_000;
/** A record lies in the file of the day on which it starts, and may reach this far into the next. */
const OVERHANG_MS = 600_000;

interface Described extends SourceChannel {
  /** Its StationXML. */
  readonly path: string;
}

export const sds = defineSource({
  name: 'sds',
  version: '1',
  summary: 'A SeisComP Data Structure (SDS) archive on this machine. It has no catalogue.',
  options: {
    type: 'object',
    required: ['address', 'stations'],
    properties: {
      address: { type: 'string', description: 'The folder that holds the years.' },
      stations: {
        type: 'string',
        description: 'The metadata: a StationXML file, a folder of them, or the base URL of an FDSN station service.',
      },
    },
  },
  create(_, { address, stations }) {
    const service = /^https?:\/\//i.test(stations) ? serviceAt(stations, 'station') : undefined;
    return {
      async channels(search, context) {
        // An archive that is not mounted must not pass for one without data.
        await stat(address);
        return service ? listChannels(service, search, context.http) : describedIn(stations, search, context);
      },
      async download(channels, search, { http }) {
        const metadata = service
          ? await responsesFrom(service, channels, search, http)
          : await filesAt((channels as readonly Described[]).map(({ path }) => path));
        return [...metadata, ...(await filesAt(channels.flatMap((channel) => dayFiles(address, channel, search))))];
      },
    };
  },
});

async function describedIn(place: string, search: RecordSearch, { read, failed }: SourceContext): Promise<Described[]> {
  const paths = (await stat(place)).isDirectory()
    ? (await readdir(place, { recursive: true }))
        .filter((name) => /\.xml$/i.test(name))
        .map((name) => join(place, name))
    : [place];
  const described: Described[] = [];
  for (const path of paths.sort()) {
    try {
      const { channels = [] } = await read({ name: basename(path), bytes: await readFile(path) });
      for (const { network, station, location, channel, site, start_ns, end_ns } of channels) {
        if ((start_ns ?? search.start_ns) > search.end_ns || (end_ns ?? search.end_ns) < search.start_ns) continue;
        const { latitude_deg, longitude_deg, depth_m } = site ?? {};
        described.push({ network, station, location, channel, latitude_deg, longitude_deg, depth_m, path });
      }
    } catch (error) {
      failed(path, error);
    }
  }
  return described;
}

/** `YEAR/NET/STA/CHA.D/NET.STA.LOC.CHA.D.YEAR.DAY` */
function dayFiles(
  root: string,
  { network, station, location, channel }: SourceChannel,
  search: RecordSearch,
): string[] {
  const [from_ms, to_ms] = [search.start_ns, search.end_ns].map((time_ns) => Number(time_ns / 1_000_000n));
  const paths = [];
  for (let day = Math.floor((from_ms - OVERHANG_MS) / DAY_MS); day * DAY_MS <= to_ms + OVERHANG_MS; day++) {
    const year = new Date(day * DAY_MS).getUTCFullYear();
    const ordinal = String(day - Date.UTC(year, 0) / DAY_MS + 1).padStart(3, '0');
    const name = [network, station, location, channel, 'D', year, ordinal].join('.');
    paths.push(join(root, String(year), network, station, `${channel}.D`, name));
  }
  return paths;
}

/** Those that exist. */
async function filesAt(paths: readonly string[]): Promise<SourceFile[]> {
  const files = [];
  for (const path of new Set(paths)) {
    try {
      files.push({ name: basename(path), bytes: await readFile(path) });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }
  return files;
}
