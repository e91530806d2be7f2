import { SERVICE_NAMES } from '../plugins/container.js';
import type { ServicePlugin } from '../plugins/plugin.js';
import { Registry } from '../plugins/registry.js';
import type { Draft, DraftUse } from './draft.js';

const providedBy = ({ use }: DraftUse, registry: Registry) => registry.find('service', use)?.provides;

/** Of several plugins for one service, those that the pipeline names; the extending file wins over its base. */
export function chosenServices(uses: readonly DraftUse[], registry: Registry): DraftUse[] {
  return uses.filter((use) => {
    const service = providedBy(use, registry);
    const named = uses.findLast((other) => other.source && providedBy(other, registry) === service);
    return !service || !named || use.source === named.source;
  });
}

/** Two plugins for one service, and services that need each other. */
export function serviceProblems({ name, services }: Draft, registry: Registry): string[] {
  const plugins = services.flatMap(({ use }) => registry.find('service', use) ?? []);
  const providerOf = (service: string) => plugins.find(({ provides }) => provides === service);
  const cycleFrom = (way: readonly ServicePlugin[]): string[] => {
    const last = way[way.length - 1];
    if (way.indexOf(last) < way.length - 1) return way.slice(way.indexOf(last)).map((plugin) => plugin.name);
    // One that needs what it provides gets the default, if there is one.
    const needs = last.needs?.filter((need) => need !== last.provides || !SERVICE_NAMES.includes(need)) ?? [];
    const cycles = needs.flatMap((need) => providerOf(need) ?? []).map((next) => cycleFrom([...way, next]));
    return cycles.find(({ length }) => length > 0) ?? [];
  };
  const cycle = plugins.map((plugin) => cycleFrom([plugin])).find(({ length }) => length > 0);
  const rivals = plugins.flatMap((plugin) => {
    const first = providerOf(plugin.provides);
    return first === plugin
      ? []
      : `${name}: "${first?.name}" and "${plugin.name}" both provide the service "${plugin.provides}"; name just one of them under "services"`;
  });
  return cycle ? [...rivals, `${name}: its services need each other in a cycle: ${cycle.join(' -> ')}`] : rivals;
}
