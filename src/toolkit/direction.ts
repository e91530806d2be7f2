import type { Trace } from '../core/api.js';
import { expect } from '../signal/expect.js';
import { titleAsCode } from './header.js';

/** A SEED channel code, and where its positive axis points if that is known. */
export type Direction = Pick<Trace, 'channel' | 'sensor' | 'azimuth_deg' | 'dip_deg'>;

/** A vertical whose positive axis points up. */
export const UP: Direction = { channel: 'HNZ', azimuth_deg: 0, dip_deg: -90 };
/** A vertical whose positive axis points down. */
export const DOWN: Direction = { ...UP, dip_deg: 90 };

/** Other than north and east, 1 is the axis nearer the meridian: two at right angles never share a code. */
export function horizontal(degrees: number): Direction {
  expect.number({ degrees });
  const azimuth_deg = degrees - 360 * Math.floor(degrees / 360);
  const letter = azimuth_deg === 0 ? 'N' : azimuth_deg === 90 ? 'E' : (azimuth_deg + 45) % 180 < 90 ? '1' : '2';
  return { channel: `HN${letter}`, azimuth_deg, dip_deg: 0 };
}

/** The opposite direction. */
export function reversed({ channel, azimuth_deg, dip_deg }: Direction): Direction {
  expect.text({ channel });
  if (dip_deg) return dip_deg < 0 ? DOWN : UP;
  return azimuth_deg === undefined ? { channel, dip_deg } : horizontal(azimuth_deg + 180);
}

const NAMED: [RegExp, Direction][] = [
  [/^(UP?|UD[12]?|Z|V|VE?RT(ICAL)?|VER)$/, UP],
  [/^(DO?WN|DN)$/, DOWN],
  [/^(N|NS[12]?|NORTH(SOUTH)?)$/, horizontal(0)],
  [/^(E|EW[12]?|WE|EAST(WEST)?)$/, horizontal(90)],
  [/^(S|SOUTH)$/, horizontal(180)],
  [/^(W|WEST)$/, horizontal(270)],
  [/^(H1|X|L|LN|LONG(ITUDINAL)?)$/, { channel: 'HN1', dip_deg: 0 }],
  [/^(H2|Y|T|TR|TRANS?(VERSE)?)$/, { channel: 'HN2', dip_deg: 0 }],
];

/** Reads a component's name: `N-S`, `Up`, `090`, `340 deg`, `S62W`, `HNE`, `L`. */
export function directionOf(name: string): Direction | undefined {
  expect.text({ name });
  const plain = name.toUpperCase().replace(/[\s_-]|DEG(REES?)?\.?|°/g, '');
  const named = NAMED.find(([pattern]) => pattern.test(plain));
  if (named) return named[1];
  if (/^\d{1,3}(\.\d*)?$/.test(plain) && Number(plain) <= 360)
    return horizontal(/^\s*-\d/.test(name) ? -Number(plain) : Number(plain));
  const [, from, angle, towards] = /^([NS])(\d\d?(?:\.\d*)?)([EW])$/.exec(plain) ?? [];
  if (from) return horizontal((from === 'N' ? 0 : 180) + ((from === 'N') === (towards === 'E') ? 1 : -1) * +angle);
  return /^[BCDEHS][GHLN][ENZ123]$/.test(plain) ? { channel: plain } : undefined;
}

/** As `directionOf`, but a name that says nothing is kept as the channel. */
export function channelOf(name: string): Direction {
  return directionOf(name) ?? { channel: titleAsCode(name) || 'HN1', sensor: 'HN' };
}
