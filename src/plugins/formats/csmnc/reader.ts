import { defineReader, type InputFile, type Trace } from '../../../core/api.js';
import {
  channelOf,
  Lines,
  NUMBER_PATTERN,
  firstNumber,
  numberAfter,
  numberedLines,
  openingLines,
  positiveField,
  sampleCount,
  timeIn,
  titleAsCode,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { textIn } from '../shared/code-page.js';
import { placeIn } from '../shared/place.js';

const SIZE = /^[\s"]*NO\.? OF POINTS *:/im;
const SAMPLES = /^[\s"]*[-+−]?\d*[.,]\d/;
const DATE = /(\d{2,4}[-/]\d\d?[-/]\d\d?) +(\d\d?)[:-](\d\d?)[:-]([\d.,]+) *([A-Z]*)/i;
/** Beijing time, BTM in the files. */
const BEIJING_H = 8;

export const csmncReader = defineReader({
  name: 'csmnc',
  version: '1',
  summary: 'ASCII of the China Strong Motion Network Center.',
  richness: 2,
  create: () => ({
    detect: (file) => SIZE.test(openingLines(file, 14)) && /^COMP\./im.test(openingLines(file, 14)),
    read: (file) => ({ traces: [traceOf(file)] }),
  }),
});

function traceOf(file: InputFile): Trace {
  const lines = Lines.of(textIn(file, 'gbk'));
  const sized = lines.startingAt(SIZE, 'the line NO. OF POINTS');
  const header = [...lines.before(SIZE).head(), ...sized.before(SAMPLES).head()];
  const text = header.join('\n');
  const after = (label: string) => new RegExp(`(?:${label})[ :]*(.*)`, 'im').exec(text)?.[1].trim();
  const [station = '', epicentre = '', component = ''] = ['^STATION', '^EPICENTER', '^COMP\\.'].map(after);
  const originAt = header.findIndex((line) => DATE.test(line) && !/RECORDER/i.test(line));
  const [origin, start] = [header.find((_, i) => i === originAt), after('RECORDER TIME')];
  const [time_ns, start_ns] = [origin, start].map(utcOf);
  const count = sampleCount(numberAfter('NO\\.? OF POINTS', text));
  const direction = channelOf(component);
  const claims = { peak: numberAfter('PEAK VALUE', text), duration_s: numberAfter('DURATION', text) };
  return heldTo(claims, {
    network: '',
    station: /^\w*/.exec(station)?.[0] ?? '',
    location: '',
    ...direction,
    // The recorder's time is that of the first sample, with the pre-event memory counted in.
    start_ns,
    dt_s: positiveField(numberAfter('INTERVALS? OF', text), 'the time step'),
    count,
    unit: after('UNITS?')?.split(/\s/)[0].toLowerCase(),
    history: /^CORRECTED/im.test(text) ? 'processed' : 'unprocessed',
    site: { ...positionOf(station), ...placeIn(after('OBSERVING POINT')) },
    event: {
      id: start_ns === undefined ? titleAsCode(origin?.split(/\s/)[0] ?? '') || undefined : undefined,
      name: originAt < 0 ? undefined : header.at(originAt + 1),
      time_ns,
      ...positionOf(epicentre),
      depth_km: numberAfter('DEPTH', epicentre),
      magnitude: firstNumber(after('^MAG[A-Z.]*')),
      magnitude_type: /\((M\w*)\)/i.exec(after('^MAG[A-Z.]*') ?? '')?.[1],
    },
    instrument: { description: after('INSTRUMENT TYPE') },
    header: numberedLines(header),
    warn: unread(
      ['origin time', origin, time_ns],
      ['recorder time', start, start_ns],
      ['direction', component, direction.dip_deg],
    ),
    samples: () => sized.startingAt(SAMPLES, 'the first line of samples').samples(count),
  });
}

/** The year comes first, even with two digits. */
function utcOf(text = ''): bigint | undefined {
  const [, date, hour, minute, second, zone] = DATE.exec(text) ?? [];
  if (!date) return undefined;
  const time = `${date.replace(/^\d\d\b/, '20$&')} ${hour}:${minute}:${second}`;
  return timeIn(/^(BTM|BJT|)$/i.test(zone) ? time : `${time} ${zone}`, undefined, BEIJING_H);
}

/** Either may come first. */
function positionOf(text: string) {
  const angle = (plus: string, minus: string) => {
    const [, size, side] = new RegExp(`\\s${NUMBER_PATTERN} ?([${plus}${minus}])\\b`).exec(` ${text}`) ?? [];
    return size ? Number(firstNumber(size)) * (side === plus ? 1 : -1) : undefined;
  };
  return { latitude_deg: angle('N', 'S'), longitude_deg: angle('E', 'W') };
}
