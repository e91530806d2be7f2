import {
  defineWriter,
  formatTime,
  fromJson,
  GRADES,
  toJson,
  type Batch,
  type Earthquake,
  type EventFinding,
  type Grade,
  type Outcome,
  type Station,
} from '../../core/api.js';
import { pointOf } from '../../signal/index.js';
import { findingsFor, lowered } from '../../toolkit/index.js';
import { channelsOf, flagged, type Channel } from './amplitudes.js';
import { eventXml, ORIGIN, ruptureJson, stationsXml, type Sensor } from './shakemap-files.js';

interface Entry {
  readonly record: string;
  readonly folder: string;
  /** Version 1 stored none. */
  readonly branch?: string;
  /** As JSON, since its time is a bigint. */
  readonly event: string;
  readonly sensor: Sensor;
}

type Summary = { readonly entry?: Entry; readonly warning?: string };

/** A folder of version 1 has stored only the first two. */
interface Choices {
  readonly branch: string;
  readonly max_depth?: number;
  readonly accept?: Grade;
  readonly flag_partner?: boolean;
  readonly buildings?: 'none' | 'ground-floor' | 'all';
  readonly sensors?: 'preferred' | 'all';
}

const ACCEPT = 'doubtful';
const MAX_WARNINGS = 20;
const SURFACE_M = 10;
const BOREHOLE = /\bborehole\b/i;

export const shakemap = defineWriter({
  name: 'shakemap',
  version: '2',
  summary: 'shakemap/EVENT/current/: the event, station and rupture files that USGS ShakeMap 4 reads.',
  corrected: { '1': ['groundline_dat.xml'] },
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
      accept: {
        enum: GRADES,
        default: ACCEPT,
        description: 'The worst grade that is used. A channel with a worse one is flagged, and has no values.',
      },
      flag_partner: {
        type: 'boolean',
        default: true,
        earlier: false,
        description: "Gives a horizontal's flags to the other one too, since ShakeMap drops only the flagged one.",
      },
      buildings: {
        enum: ['none', 'ground-floor', 'all'],
        default: 'none',
        description: 'Which sensors in buildings and structures are written. ground-floor takes basements too.',
      },
      sensors: {
        enum: ['preferred', 'all'],
        default: 'preferred',
        description: 'Which sensors of a site are written, where an event stage has picked a preferred one.',
      },
    },
  },
  create: ({ log }, options) => ({
    summarize: (outcome) => summaryOf(outcome, options),
    async finish({ summaries, findings }: Batch<Summary>, store) {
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
        const sensors = entries.flatMap((entry) => {
          const { sensor, warning } = screened(entry, findings?.(entry.record) ?? [], options);
          if (warning) warnings.add(warning);
          return sensor ?? [];
        });
        await store.write(`${folder}/groundline_dat.xml`, stationsXml(sensors, event));
        if (event.rupture?.length)
          await store.write(`${folder}/rupture.json`, ruptureJson(event.rupture, options.reference));
      }
      for (const warning of [...warnings].slice(0, MAX_WARNINGS)) log.warn(`shakemap: ${warning}`);
      if (warnings.size > MAX_WARNINGS) log.warn(`shakemap: and ${warnings.size - MAX_WARNINGS} more`);
    },
  }),
});

/** The sensor as ShakeMap may use it, given its place, its grades, and what event stages have found. */
function screened(
  { record, branch = '', sensor }: Entry,
  found: readonly EventFinding[],
  options: Choices,
): { sensor?: Sensor; warning?: string } {
  const { accept = ACCEPT } = options;
  const place = structureOf(sensor.station, options);
  if (place) return { warning: `${record} is left out: its sensor is ${place}; see the option buildings` };
  if (options.sensors !== 'all' && findingsFor(found, branch).some(({ labels }) => labels.preferred === 'no'))
    return { warning: `${record} is left out: another sensor of its site is preferred; see the option sensors` };
  const isUnfit = (one: Channel) =>
    GRADES.indexOf(lowered(one, ...findingsFor(found, branch, one.original)).grade ?? 'good') > GRADES.indexOf(accept);
  const unfit = sensor.channels.filter(isUnfit).map(({ original }) => original);
  return {
    sensor: { ...sensor, channels: flagged(sensor.channels, isUnfit, options.flag_partner !== false) },
    warning: unfit.length > 0 ? `${record}: ${unfit.join(', ')} flagged, as graded below ${accept}` : undefined,
  };
}

/** Where a sensor is, if that keeps it out. */
function structureOf({ housing, floor }: Station, { buildings }: Choices): string | undefined {
  const isHoused = housing === 'building' || housing === 'structure' || (floor ?? 0) > 0;
  if (!isHoused || buildings === 'all' || (buildings === 'ground-floor' && (floor ?? 1) <= 0)) return undefined;
  return `${floor === undefined ? 'in' : `on floor ${floor} of`} a ${housing === 'structure' ? housing : 'building'}`;
}

function originOf(entry: Entry): string {
  const event = fromJson(entry.event) as Earthquake;
  return ORIGIN.map((key) => event[key]).join();
}

function summaryOf({ input, branches }: Outcome, options: Choices): Summary {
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
  const isUnsounded = !station.depth_m && (station.housing === 'borehole' || BOREHOLE.test(description ?? ''));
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
      branch: branch.name,
      // A recording's id ends in its event's, made safe as a file name.
      folder: /^[\w-]{1,48}$/.test(name) ? name : id.slice(id.lastIndexOf('.') + 1),
      event: toJson(event),
      sensor: { station, instrument: description, analog, channels: channelsOf(branch, input) },
    },
  };
}
