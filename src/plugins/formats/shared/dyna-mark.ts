import { within, type Imprint } from './imprint.js';

/**
 * What DYNA has no key for. The files that we write carry it in USER5. `origin` and `start` are there only when they
 * have more decimals than other programs read in DYNA's own keys.
 */
export type Mark = Imprint &
  Partial<
    Record<'processing' | 'sensor' | 'location' | 'channel' | 'azimuth_deg' | 'dip_deg' | 'origin' | 'start', string>
  >;

const MARK_VERSION = 1;
/** Characters for the imprint. */
const ROOM = 3000;

const query = (fields: Mark) =>
  String(new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined)));

export function formatMark(mark: Mark, imprint: Imprint = {}): string {
  return `groundline/${MARK_VERSION} ${query({ ...mark, ...within(imprint, ROOM, query) })}`;
}

export function parseMark(text = ''): Mark | undefined {
  const [, version, fields] = /^groundline\/(\d+) (\S*)/.exec(text) ?? [];
  if (version === undefined) return undefined;
  if (Number(version) > MARK_VERSION)
    throw new Error(`it was written by a later groundline (header format ${version}); upgrade to read it`);
  return Object.fromEntries(new URLSearchParams(fields));
}
