import { defineReader } from '../../../core/api.js';
import {
  channelOf,
  Fields,
  Lines,
  numberAfter,
  openingLines,
  positionIn,
  positiveField,
  sampleCount,
  startIn,
  timeIn,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { textIn } from '../shared/code-page.js';
import { columnOf } from '../shared/rows.js';

const NAMES = /^[\s"]*(?:(?:N-S|E-W|U-D)[\s,;"]*)+$/i;

export const nsmnReader = defineReader({
  name: 'nsmn',
  version: '2',
  summary: "The older ASCII of Turkey's national strong-motion network.",
  richness: 2,
  create: () => ({
    detect: (file) => /^STRONG GROUND MOTION RECORDS OF T/im.test(openingLines(file, 1)),
    read(file) {
      const lines = Lines.of(textIn(file, 'windows-1254'));
      const fields = new Fields(lines.before(NAMES).head());
      const table = lines.startingAt(NAMES, 'the line "N-S E-W U-D" above the samples');
      const names = table.head(1)[0].split(/[\s,;"]+/);
      const declared = sampleCount(fields.number(/^NUMBER OF DATA/i));
      const [origin, peaks] = [fields.text(/^EARTHQUAKE DATE/i), fields.text(/PGA VALUES/i)];
      const duration_s = declared * (fields.number(/^SAMPLING INTERVAL/i) ?? 0);
      const common = {
        network: 'TK',
        station: fields.text(/^STATION ID/i) ?? '',
        location: '',
        start_ns: startIn(fields.text(/^RECORD TIME/i), 'dmy'),
        dt_s: positiveField(fields.number(/^SAMPLING INTERVAL/i), 'SAMPLING INTERVAL'),
        unit: /\((.*)\)/.exec(fields.key(/PGA VALUES/i) ?? '')?.[1],
        site: {
          name: fields.text(/^PLACE/i),
          ...positionIn(fields.text(/^STATION COORD/i)),
          elevation_m: fields.number(/^STATION ALTITUDE/i),
          credit: creditIn(lines.before(NAMES).head()),
        },
        event: {
          time_ns: timeIn(origin, 'dmy'),
          ...positionIn(fields.text(/^EPICENTER COORD/i)),
          depth_km: fields.number(/^EARTHQUAKE DEPTH/i),
          magnitude: fields.number(/^EARTHQUAKE MAGNITUDE/i),
          magnitude_type: /M[a-z]?/i.exec(fields.text(/^EARTHQUAKE MAGNITUDE/i) ?? '')?.[0],
        },
        instrument: { description: fields.text(/^RECORDER TYPE/i) },
        header: fields.all,
        warn: unread(['origin time', origin, timeIn(origin, 'dmy')]),
      };
      const traces = names.map((name, index) =>
        heldTo(
          { peak: numberAfter(`\\(${name}\\)`, peaks), duration_s },
          {
            ...common,
            history: 'unprocessed',
            ...channelOf(name),
            ...columnOf(table.skip(1), { index, columns: names.length, declared }),
          },
        ),
      );
      return { traces };
    },
  }),
});

/** The header ends with a notice of copyright, over two lines. */
function creditIn(header: readonly string[]) {
  const at = header.findIndex((line) => /^Copyright/i.test(line));
  return at < 0 ? undefined : { licence: header.slice(at).join(', ') };
}
