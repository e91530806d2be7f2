import { defineSource, type RecordSearch, type Source, type SourceChannel } from '../../core/api.js';
import { RADIANS } from '../../signal/index.js';
import { downloadFrom } from './bulk.js';
import { queryList, textOf, withParameters, type Parameters } from './query.js';
import { routesIn, serves } from './routes.js';
import { KM_PER_DEGREE, listChannels, selectionOf } from './station-service.js';

interface Routed extends SourceChannel {
  readonly services: { readonly station: string; readonly dataselect: string };
}

const optionsWith = (address: string) =>
  ({
    type: 'object',
    properties: { address: { type: 'string', default: address, description: 'The base URL of the routing service.' } },
  }) as const;

export const eida = defineSource({
  name: 'eida',
  version: '1',
  summary: "Every European data centre that EIDA's routing service names. It has no catalogue.",
  options: optionsWith('https://www.orfeus-eu.org'),
  create: (_, { address }) =>
    router(address, '/eidaws/routing/1/query', [
      { service: 'station', format: 'post' },
      { service: 'dataselect', format: 'post' },
    ]),
});

export const federator = defineSource({
  name: 'federator',
  version: '1',
  summary: "Every data centre that EarthScope's federator names. It has no catalogue.",
  options: optionsWith('https://service.earthscope.org'),
  create: (_, { address }) => router(address, '/irisws/fedcatalog/1/query', [{ format: 'request' }]),
});

function router(address: string, path: string, questions: readonly Parameters[]): Source {
  const url = address.endsWith('/query') ? address : address.replace(/\/*$/, path);
  return {
    async channels(search, { http, failed }) {
      const ask = (question: Parameters) =>
        queryList(http, withParameters(url, { ...selectionOf(search), ...boxAround(search), ...question }), (bytes) =>
          routesIn(textOf(bytes)),
        );
      const routes = (await Promise.all(questions.map(ask))).flat();
      const listAt = async (station: string) => {
        const own = routes.filter((route) => route.station === station);
        const listed = await listChannels(station, search, http);
        return listed.flatMap((channel): Routed[] => {
          if (!own.some((route) => serves(route, channel, search))) return [];
          const { centre, dataselect } =
            [...own, ...routes].find((route) => route.dataselect && serves(route, channel, search)) ?? {};
          if (!dataselect) return [];
          const credit = { centre: centre ?? new URL(dataselect).hostname };
          return [{ ...channel, credit, services: { station, dataselect } }];
        });
      };
      const nodes = [...new Set(routes.flatMap(({ station }) => station ?? []))];
      const lists = nodes.map((node) => listAt(node).catch((error: unknown) => (failed(node, error), [])));
      return (await Promise.all(lists)).flat();
    },
    async download(channels, search, { http }) {
      const groups = new Map<string, Routed[]>();
      for (const channel of channels as readonly Routed[]) {
        const key = JSON.stringify(channel.services);
        if (!groups.get(key)?.push(channel)) groups.set(key, [channel]);
      }
      const files = [...groups.values()].map((group) => downloadFrom(group[0].services, group, search, http));
      return (await Promise.all(files)).flat();
    },
  };
}

/** Routing takes no circle. Near a pole or the 180th meridian, every longitude is asked for. */
function boxAround({ event, radius_km }: RecordSearch): Parameters {
  const reach_deg = radius_km / KM_PER_DEGREE;
  const poleward_deg = Math.min(90, Math.abs(event.latitude_deg) + reach_deg);
  const across_deg = reach_deg / Math.cos(poleward_deg * RADIANS);
  return {
    minlatitude: Math.max(-90, event.latitude_deg - reach_deg),
    maxlatitude: Math.min(90, event.latitude_deg + reach_deg),
    ...(Math.abs(event.longitude_deg) + across_deg < 180 && {
      minlongitude: event.longitude_deg - across_deg,
      maxlongitude: event.longitude_deg + across_deg,
    }),
  };
}
