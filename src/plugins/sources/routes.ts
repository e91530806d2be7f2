import { parseTime, type RecordSearch, type SourceChannel } from '../../core/api.js';
import { fits } from './query.js';

/** Where some channels are served. Each address is the folder of a service. */
export interface Route {
  readonly centre?: string;
  readonly station?: string;
  readonly dataselect?: string;
  /** Each is NET STA LOC CHA START END, with wildcards. */
  readonly lines: readonly (readonly string[])[];
}

/** Reads EIDA's `format=post` and the federator's `format=request`: blocks of addresses, each with its lines. */
export function routesIn(text: string): Route[] {
  const blocks = text.split(/\n\s*\n/).map((block) => block.split('\n').flatMap((line) => line.trim() || []));
  return blocks.flatMap((block) => {
    const lines = block.filter((line) => !/^(\w+=|\w+:\/\/|#)/.test(line)).map((line) => line.split(/\s+/));
    if (lines.length === 0) return [];
    const value = (key: string) => block.find((line) => line.startsWith(`${key}=`))?.slice(key.length + 1);
    const folder = (service: string) =>
      (value(`${service.toUpperCase()}SERVICE`) ?? block.find((line) => line.includes(`/${service}/`)))?.replace(
        /\/?(query)?$/,
        '/',
      );
    const [station, dataselect] = [folder('station'), folder('dataselect')];
    if (!(station ?? dataselect) || lines.some(({ length }) => length < 4))
      throw new Error('it is not a list of routes');
    return { centre: value('DATACENTER')?.split(',')[0], station, dataselect, lines };
  });
}

/** Times count too, since temporary networks reuse their codes. */
export function serves({ lines }: Route, channel: SourceChannel, { start_ns, end_ns }: RecordSearch): boolean {
  const codes = [channel.network, channel.station, channel.location, channel.channel];
  return lines.some(
    (line) =>
      codes.every((code, i) => fits(code, line[i] === '--' ? '' : line[i])) &&
      (parseTime(line[4] ?? '') ?? start_ns) <= end_ns &&
      (parseTime(line[5] ?? '') ?? end_ns) >= start_ns,
  );
}
