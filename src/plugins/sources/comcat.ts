import { defineSource, type ListedEvent, type SourceContext } from '../../core/api.js';
import { orDeleted, searchByTime } from './event-service.js';
import { queryList, serviceAt, textOf, withParameters, type Parameters } from './query.js';

/** As far as it is used. */
interface Feature {
  readonly id: string;
  readonly geometry: { readonly coordinates: readonly (number | null)[] } | null;
  readonly properties: {
    readonly time: number | null;
    readonly mag: number | null;
    readonly magType: string | null;
    readonly place: string | null;
    readonly status: string | null;
    readonly ids: string | null;
    /** The preferred one of each kind comes first. */
    readonly products?: { readonly shakemap?: readonly { contents?: Record<string, { url: string } | undefined> }[] };
  };
}

export const comcat = defineSource({
  name: 'comcat',
  version: '1',
  summary: "The USGS's catalogue, with ShakeMap's ruptures. It has no records.",
  options: {
    type: 'object',
    properties: { address: { type: 'string', default: 'https://earthquake.usgs.gov', description: 'The base URL.' } },
  },
  create(_, { address }) {
    const url = `${serviceAt(address, 'event')}query`;
    const ask = (parameters: Parameters, { http }: SourceContext) =>
      queryList(http, withParameters(url, { ...parameters, format: 'geojson' }), featuresIn);
    return {
      event: (id, context) =>
        orDeleted(id, async () => {
          const [feature] = await ask({ eventid: id }, context);
          return feature && { ...eventOf(feature), rupture: await ruptureOf(feature, context) };
        }),
      events: (search, context) =>
        searchByTime(search, async (parameters) => (await ask(parameters, context)).map(eventOf)),
    };
  },
});

function featuresIn(bytes: Uint8Array): Feature[] {
  const reply = JSON.parse(textOf(bytes)) as Feature & { features?: Feature[] };
  const features = reply.features ?? [reply];
  if (!features.every(({ id, properties }) => typeof id === 'string' && properties))
    throw new Error("it is not ComCat's GeoJSON");
  return features;
}

function eventOf({ id, geometry, properties: { time, mag, magType, place, status, ids } }: Feature): ListedEvent {
  const [longitude_deg, latitude_deg, depth_km] = (geometry?.coordinates ?? []).map((value) => value ?? undefined);
  return {
    id,
    aliases: ids?.split(',').filter((other) => other !== '' && other !== id),
    deleted: status?.toLowerCase() === 'deleted' || undefined,
    name: place ?? undefined,
    time_ns: typeof time === 'number' ? BigInt(Math.round(time)) * 1_000_000n : undefined,
    latitude_deg,
    longitude_deg,
    depth_km,
    magnitude: mag ?? undefined,
    magnitude_type: magType?.replace(/^m/, 'M').replace(/^Ml$/, 'ML').replace(/^Mb$/, 'mb'),
  };
}

async function ruptureOf({ id, properties }: Feature, { http, read, failed }: SourceContext) {
  const url = properties.products?.shakemap?.[0]?.contents?.['download/rupture.json']?.url;
  try {
    const bytes = url && (await http.request(url, { check: (reply) => JSON.parse(textOf(reply)) }));
    return bytes ? (await read({ name: 'rupture.json', bytes })).events?.[0]?.rupture : undefined;
  } catch (error) {
    failed(`the rupture of ${id}`, error);
    return undefined;
  }
}
