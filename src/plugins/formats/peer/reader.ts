import { defineReader, type Quantity, type Trace } from '../../../core/api.js';
import {
  channelOf,
  directionOf,
  firstNumber,
  fullYear,
  Lines,
  NUMBER_PATTERN,
  numberAfter,
  numberedLines,
  openingLines,
  positiveField,
  sampleCount,
  titleAsCode,
  type Direction,
} from '../../../toolkit/index.js';
import { unread } from '../shared/claims.js';
import { splitName } from '../shared/file-name.js';
import { readTitleStamp } from '../shared/stamp.js';

/** `NPTS= 4000, DT= .01 SEC`, or NGA-West1's `4000 .01 NPTS, DT`. */
const SIZE_LINE = /^[\s"]*(NPTS\s*=\s*\d+[\s,;"]*DT\s*=|\d+[\s,;]+[\d.,E+-]+[\s,;"]+NPTS[\s,;"]+DT)/im;
/** OpenSees' examples close their samples with `*** End Data ***`. */
const END = /^[\s"*=-]*End\b/i;
const UNIT = /UNITS?(?: +(?:OF|ARE|IS|IN)\b| *[:=])\s*[([]?([^\s,;"()[\]]+?)\.?(?:[\s,;")\]]|$)/i;
const KIND_LINE = /^(ACCELERATION|VELOCITY|DISPLACEMENT)\b.*(TIME|UNITS)/i;

export const peerReader = defineReader({
  name: 'peer',
  version: '2',
  summary: "PEER's AT2, VT2 and DT2, in every header style.",
  extensions: ['.at2', '.vt2', '.dt2'],
  create: () => ({
    // Plain columns may state their size in the same words.
    detect: (file) =>
      SIZE_LINE.test(openingLines(file, 7)) &&
      (/\.[avd]t2$/i.test(file.name) ||
        /PEER|PACIFIC ENG|TIME (HISTORY|SERIES) IN UNITS|\* Begin data/i.test(openingLines(file, 4))),
    read(file) {
      const lines = Lines.of(file.text());
      const titles = lines.before(SIZE_LINE).head();
      const body = lines.startingAt(SIZE_LINE, 'the line with NPTS and DT');
      const [size] = body.head(1);
      const bare = new RegExp(`^(\\d+)[\\s,;]+${NUMBER_PATTERN}`, 'i').exec(size);
      const count = sampleCount(bare ? Number(bare[1]) : numberAfter('NPTS', size));
      const kindAt = titles.findLastIndex((line) => KIND_LINE.test(line));
      const kind = titles[kindAt] ?? '';
      const byName = /\.vt2$/i.test(file.name) ? 'velocity' : /\.dt2$/i.test(file.name) ? 'displacement' : undefined;
      const trace: Trace = {
        network: '',
        location: '',
        history: 'processed',
        ...(readTitleStamp(file.headText()) ?? identify(titles.slice(0, kindAt).at(-1) ?? '', file.name)),
        count,
        dt_s: positiveField(bare ? firstNumber(bare[2]) : numberAfter('DT', size), 'DT'),
        quantity: (KIND_LINE.exec(kind)?.[1].toLowerCase() as Quantity | undefined) ?? byName,
        unit: (UNIT.exec(kind) ?? UNIT.exec(titles.join('\n')))?.[1].toLowerCase(),
        header: numberedLines([...titles, size]),
        samples: () => body.skip(1).before(END).samples(count),
      };
      return { traces: [trace] };
    },
  }),
});

/** `Loma Prieta, 10/18/1989, Gilroy #1, 90`, or `KOBE 01/16/95 2046, TAKATORI, 000 (CUE)`. */
function identify(title: string, fileName: string): Direction & Pick<Trace, 'station' | 'site' | 'event'> {
  const plain = title.replace(/\s*\([^()]*\)?$/, '');
  const dated = /^(.*?)[\s,;]+(\d\d?)\/ ?(\d\d?)\/(\d{4}|\d\d)\b\s*([\d:.]*)[^,;]*[,;](.*)[,;]([^,;]*)$/.exec(plain);
  if (dated) {
    const [name, month, day, year, time, station, component] = dated.slice(1).map((part) => part.trim());
    const date = `${fullYear(Number(year))}${month.padStart(2, '0')}${day.padStart(2, '0')}`;
    const event = { id: titleAsCode(`${name} ${date} ${time.replace(/\D/g, '')}`), name };
    return { station: titleAsCode(station), site: { name: station }, event, ...componentOf(component) };
  }
  const [, name, station, component] = /^([^,]*),(.*),([^,]*)$/.exec(plain) ?? [];
  if (name)
    return { station: titleAsCode(station), event: { id: titleAsCode(name), name }, ...componentOf(component.trim()) };
  const named = splitName(fileName);
  return { station: named.station, ...(named.direction ?? channelOf('')) };
}

/** NGA-East writes a SEED channel and its location as one word. */
function componentOf(name: string): Direction & Pick<Partial<Trace>, 'location' | 'warn'> {
  const [, channel, location] = /^([BEHS][HLN][ENZ12])[._]?(\d\d)$/.exec(name) ?? [];
  if (channel) return { channel, location };
  // Fault-normal and fault-parallel motion is horizontal, though its azimuth is not given.
  return { ...channelOf(name), warn: unread(['direction', name, /^F[NP]$/i.test(name) || directionOf(name)]) };
}
