import { compareText } from '../core/json.js';
import type { ChannelEpoch } from '../core/model/station.js';
import { groupBy } from './group.js';
import { plainLocation } from './identity.js';
import { labelOf, nameOf } from './library.js';
import type { Entry, Sidecar } from './scan.js';

type Epoch = Sidecar<ChannelEpoch>;

/** Finds the metadata of a trace's channel, at the trace's time. The trace's own file comes first. */
export function epochFinder(epochs: readonly Epoch[]): (entry: Entry) => Epoch[] {
  const byCodes = codeFinder(epochs.filter(({ value }) => value.station));
  const byName = nameFinder(epochs.filter(({ value }) => !value.station));
  return (entry) => {
    const at = entry.start_ns;
    const covers = ({ value: { start_ns, end_ns } }: Epoch) =>
      at === undefined || ((start_ns ?? at) <= at && (end_ns === undefined || at < end_ns));
    const isOwn = ({ address }: Epoch) => Number(labelOf(address) === labelOf(entry.address));
    const found = [...byCodes(entry), ...byName(entry)].filter(covers);
    const isServed = found.some(({ value }) => value.response && !value.fallback);
    return found
      .filter(({ value }) => !(isServed && value.fallback))
      .sort((a, b) => isOwn(b) - isOwn(a) || compareText(nameOf(a.address), nameOf(b.address)));
  };
}

function codeFinder(epochs: readonly Epoch[]): (entry: Entry) => Epoch[] {
  const keyOf = ({ station, location, channel }: ChannelEpoch | Entry) =>
    [station, plainLocation(location), channel].join('.');
  const groups = new Map(groupBy(epochs, ({ value }) => keyOf(value)).map((group) => [keyOf(group[0].value), group]));
  // GSE and SAC files often leave the network out.
  return (entry) =>
    (groups.get(keyOf(entry)) ?? []).filter(({ value }) => !entry.network || value.network === entry.network);
}

/**
 * A file without codes inside belongs to a trace if it is named after the trace's file (`a.sac`, `a.pz`), or if its
 * name has the station and the channel, and no other network or location (`SAC_PZs_NZ_CRLZ_HHZ_10`).
 */
function nameFinder(epochs: readonly Epoch[]): (entry: Entry) => Epoch[] {
  const stemOf = (label: string) => label.replace(/\.[^./]*$/, '');
  const wordsOf = ({ address }: Epoch) =>
    nameOf(address)
      .toUpperCase()
      .replace(/_\d{4}\.\d{3}\..*|\.PZ$/, '')
      .split(/[^A-Z0-9]+/);
  const index = new Map<string, Epoch[]>();
  for (const epoch of epochs) {
    for (const key of new Set([`file ${stemOf(labelOf(epoch.address))}`, ...wordsOf(epoch)]))
      if (!index.get(key)?.push(epoch)) index.set(key, [epoch]);
  }
  return ({ address, network, station, location, channel }) => {
    const namesake = index.get(`file ${labelOf(address)}`) ?? index.get(`file ${stemOf(labelOf(address))}`);
    const own = [network, station, location, channel].map((code) => code.toUpperCase());
    const isOwn = (word: string) => word.length !== 2 || word === 'PZ' || own.includes(word);
    const fits = (words: string[]) => channel !== '' && words.includes(own[3]) && words.every(isOwn);
    return namesake ?? (station ? (index.get(own[1]) ?? []).filter((epoch) => fits(wordsOf(epoch))) : []);
  };
}
