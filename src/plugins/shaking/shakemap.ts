import {
  defineWriter,
  formatTime,
  fromJson,
  toJson,
  type Batch,
  type Earthquake,
  type Outcome,
} from '../../core/api.js';
import { pointOf } from '../../signal/index.js';
import { channelsOf } from './amplitudes.js';
import { eventXml, ORIGIN, ruptureJson, stationsXml, type Sensor } from './shakemap-files.js';

interface Entry {
  readonly record: string;
  readonly folder: string;
  /** As JSON, since its time is a bigint. */
  readonly event: string;
  readonly sensor: Sensor;
}

type Summary = { readonly entry?: Entry; readonly warning?: string };

const MAX_WARNINGS = 20;
const SURFACE_M = 10;
const BOREHOLE = /\bborehole\b/i;

export const shakemap = defineWriter({
  name: 'shakemap',
  version: '1',
  summary: 'shakemap/EVENT/current/: the event, station and rupture files that USGS ShakeMap 4 reads.',
  needs: ['log'],
  options: {
    type: 'object',
    properties: {
      netid: {
        type: 'string',
        minLength: 1,
        default: 'xx',
        description: 'The code of the network that located the event.',
      },
      network: { type: 'string', default: '', description: "That network's full name." },
      reference: { type: 'string', default: '', description: 'Where the rupture comes from.' },
      branch: {
        type: 'string',
        default: 'bandpass',
        description: 'Of a pipeline with branches, the one whose amplitudes are written.',
      },
      max_depth: {
        type: 'number',
        minimum: 0,
        description:
          'A sensor deeper than this, in m, or in a borehole of unknown depth, is left out. Without it, one below 10 m only gets a warning.',
      },
    },
  },
  create: ({ log }, options) => ({
    summarize: (outcome) => summaryOf(outcome, options),
    async finish({ summaries }: Batch<Summary>, store) {
      const warnings = new Set<string>();
      const events = new Map<string, Entry[]>();
      for (const { entry, warning } of summaries()) {
        if (warning) warnings.add(warning);
        if (entry && !events.get(entry.folder)?.push(entry)) events.set(entry.folder, [entry]);
      }
      for (const [id, entries] of events) {
        const [first] = entries;
        const event = fromJson(first.event) as Earthquake;
        const other = entries.find((entry) => originOf(entry) !== originOf(first));
        if (other) warnings.add(`${other.record} gives ${id} another origin than ${first.record}, whose is written`);
        const folder = `shakemap/${id}/current`;
        await store.write(`${folder}/event.xml`, eventXml(id, event, options));
        await store.write(
          `${folder}/groundline_dat.xml`,
          stationsXml(
            entries.map(({ sensor }) => sensor),
            event,
          ),
        );
        if (event.rupture?.length)
          await store.write(`${folder}/rupture.json`, ruptureJson(event.rupture, options.reference));
      }
      for (const warning of [...warnings].slice(0, MAX_WARNINGS)) log.warn(`shakemap: ${warning}`);
      if (warnings.size > MAX_WARNINGS) log.warn(`shakemap: and ${warnings.size - MAX_WARNINGS} more`);
    },
  }),
});

function originOf(entry: Entry): string {
  const event = fromJson(entry.event) as Earthquake;
  return ORIGIN.map((key) => event[key]).join();
}

function summaryOf({ input, branches }: Outcome, options: { branch: string; max_depth?: number }): Summary {
  if (input.components.length === 0) return {};
  const branch = branches.length === 1 ? branches[0] : branches.find(({ name }) => name === options.branch);
  if (!branch) {
    const names = branches.map(({ name }) => name).join(', ');
    return {
      warning: `no branch is named ${options.branch}, so nothing is written; set shakemap.branch to one of ${names}`,
    };
  }
  const { id, station, event = {} } = branch.recording;
  const missing = ORIGIN.filter((key) => event[key] === undefined).map((key) => key.replace(/_.*/, ''));
  const without = (what: string, cause: string) => ({ warning: `${what} is left out: ${cause}` });
  if (missing.length > 0)
    return without(event.id ?? id, `the event has no ${missing.join(', ')}; give it with --event`);
  if (!pointOf(station)) return without(id, 'the station has no coordinates');
  const { description, analog } = input.components[0].instrument ?? {};
  // Formats that cannot leave a depth out write 0.
  const isUnsounded = !station.depth_m && BOREHOLE.test(description ?? '');
  const isBuried = isUnsounded || (station.depth_m ?? 0) > (options.max_depth ?? SURFACE_M);
  const place = isUnsounded ? 'in a borehole of unknown depth' : `${station.depth_m} m deep`;
  if (isBuried && options.max_depth !== undefined) return without(id, `its sensor is ${place}`);

  const name =
    event.id ??
    formatTime(event.time_ns ?? 0n)
      .slice(0, 19)
      .replace(/[-:]/g, '');
  return {
    warning: isBuried ? `${id} is ${place}, and will pass for the surface; max_depth leaves it out` : undefined,
    entry: {
      record: id,
      // A recording's id ends in its event's, made safe as a file name.
      folder: /^[\w-]{1,48}$/.test(name) ? name : id.slice(id.lastIndexOf('.') + 1),
      event: toJson(event),
      sensor: { station, instrument: description, analog, channels: channelsOf(branch, input) },
    },
  };
}
