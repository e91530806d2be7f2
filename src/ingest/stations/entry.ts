import type { Input } from '../../core/chain/input.js';
import { defined } from '../../core/json.js';
import type { ChannelEpoch, Site } from '../../core/model/station.js';
import { providerOf } from '../../core/pipeline/pipeline.js';
import type { Wiring } from '../../core/plugins/container.js';
import { digestValue } from '../../core/trail/digest.js';
import { entryIn, excerpt, type Excerpt } from '../excerpt.js';
import { hasTablesApart } from './service-tables.js';

export type ChannelEntry = Pick<ChannelEpoch, 'azimuth_deg' | 'dip_deg' | 'response' | 'instrument'>;

/** What a list of stations says of one recording's sensor. It wins over the files' headers. */
export interface StationEntry {
  readonly site: Site;
  readonly channels?: Readonly<Record<string, ChannelEntry>>;
}

/** The names that entries have among a trail's inputs. */
export const [STATION_TABLE, STATION_SERVICE] = ['station table', 'station service'];

type Values = Readonly<Record<string, unknown>>;
/** What the files gave in the entry's place; null where they gave nothing. */
type Replacing = Excerpt & { readonly replaced: { site: Values; channels: Readonly<Record<string, Values>> } };

/** Gives a recording its station service's answer, and then its table's entry. */
export async function withStation(
  input: Input,
  entry: StationEntry | undefined,
  wiring: Wiring,
  start_ns: bigint | undefined,
): Promise<Input> {
  let located = asFiled(input);
  const provider = providerOf(wiring.pipeline, 'stations');
  const { station } = located.recording;
  const answer = await (await wiring.service('stations')).find(station, start_ns);
  if (provider && hasTablesApart(provider)) located = withEntry(located, STATION_SERVICE, answer && { site: answer });
  else located = { ...located, recording: { ...located.recording, station: { ...station, ...defined(answer) } } };
  if (provider) located = { ...located, answers: { ...located.answers, stations: digestValue(answer) } };
  return withEntry(located, STATION_TABLE, entry);
}

/** Applies the entries that a trail lists. */
export function withEntriesOf(input: Input, files: Input['files']): Input {
  return [STATION_SERVICE, STATION_TABLE].reduce(
    (so, name) => withEntry(so, name, entryIn<StationEntry>(files, name)),
    input,
  );
}

function withEntry(input: Input, name: string, entry: StationEntry | undefined): Input {
  if (!entry) return input;
  const { station, components } = input.recording;
  const before = (owner: object, values: object) =>
    Object.fromEntries(Object.keys(values).map((key) => [key, (owner as Values)[key] ?? null]));
  const site = defined(entry.site);
  const changes = components.flatMap((component) => {
    const { response, ...rest } = entry.channels?.[component.channel] ?? {};
    const values = defined({ ...rest, response: component.uncalibrated && response });
    return Object.keys(values).length > 0 ? { component, values } : [];
  });
  const byChannel = (of: (change: (typeof changes)[number]) => Values) =>
    Object.fromEntries(changes.map((change) => [change.component.channel, of(change)]));
  const channels = byChannel(({ values }) => values);
  const listed: Replacing = {
    ...excerpt(name, { site, channels }),
    replaced: {
      site: before(station, site),
      channels: byChannel(({ component, values }) => before(component, values)),
    },
  };
  return { ...overlaid(input, site, channels), files: [...input.files, listed] };
}

/** A stored input as its files gave it, so that a value which a table no longer gives does not linger. */
function asFiled(input: Input): Input {
  const entries = input.files.filter((file): file is Replacing => 'replaced' in file);
  const files = input.files.filter((file) => !('replaced' in file));
  return entries.reduceRight((so, { replaced }) => overlaid(so, replaced.site, replaced.channels), {
    ...input,
    files,
  } as Input);
}

function overlaid(input: Input, site: Values, channels: Readonly<Record<string, Values>>): Input {
  const over = <T extends object>(owner: T, values: Values = {}): T =>
    Object.fromEntries(Object.entries({ ...owner, ...values }).filter(([, value]) => value !== null)) as T;
  const { recording } = input;
  const components = recording.components.map((component) => over(component, channels[component.channel]));
  return { ...input, recording: { ...recording, station: over(recording.station, site), components } };
}
