import { defineReader, type Trace } from '../../../core/api.js';
import { channelOf, Fields, Lines, openingLines, positiveField, sampleCount, timeIn } from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';

/** The files spell it "Accelaration". */
const KIND = /^[\s"]*(Accel|Veloc|Displ)\w* time series in +([^\s,;"]+)/i;
const WIDTH = 14;

export const itacaReader = defineReader({
  name: 'itaca-legacy',
  version: '2',
  summary: "ITACA's older .cor.acc.",
  extensions: ['.cor.acc'],
  richness: 2,
  create: () => ({
    detect: (file) => /^Event Date & Time\s*:.*\nStation Code/im.test(openingLines(file, 2)),
    read(file) {
      const lines = Lines.of(file.text());
      const fields = new Fields(lines.before(KIND).head());
      const body = lines.startingAt(KIND, 'the line "Acceleration time series in ..."');
      const count = sampleCount(fields.number(/^Number of Data/i));
      const [code, ...name] = (fields.text(/^Station Code/i) ?? '').split('/');
      const origin = fields.text(/^Event Date/i);
      const isFiltered = fields.number(/^Filter Cut-off/i) !== undefined;
      const axis = fields.text(/^Orientation/i) ?? '';
      const trace: Trace = {
        network: '',
        station: code.trim(),
        location: '',
        ...channelOf(axis),
        dt_s: positiveField(fields.number(/^Time Increment/i), 'Time Increment'),
        count,
        unit: KIND.exec(body.head(1)[0])?.[2],
        history: isFiltered ? 'processed' : 'unknown',
        site: { name: name.join('/').trim() },
        // The archive names an event by its date and time.
        event: { id: origin?.replace(/[^\d ]/g, '').replace(/ +/g, '_'), time_ns: timeIn(origin, 'dmy') },
        header: fields.all,
        warn: unread(['origin time', origin, timeIn(origin, 'dmy')], ['direction', axis, channelOf(axis).dip_deg]),
        samples: () => body.skip(1).samples(count, WIDTH),
      };
      return { traces: [heldTo({ peak: fields.number(/^PG[AVD]/i) }, trace)] };
    },
  }),
});
