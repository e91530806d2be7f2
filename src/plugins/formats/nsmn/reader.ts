import { defineReader, type Trace } from '../../../core/api.js';
import {
  channelOf,
  Fields,
  Lines,
  openingLines,
  positionIn,
  positiveField,
  sampleCount,
  startIn,
  timeIn,
} from '../../../toolkit/index.js';
import { columnOf } from '../shared/rows.js';

const NAMES = /^[\s"]*(?:(?:N-S|E-W|U-D)[\s,;"]*)+$/i;

export const nsmnReader = defineReader({
  name: 'nsmn',
  version: '1',
  summary: "The older ASCII of Turkey's national strong-motion network.",
  richness: 2,
  create: () => ({
    detect: (file) => /^STRONG GROUND MOTION RECORDS OF T/im.test(openingLines(file, 1)),
    read(file) {
      const lines = Lines.of(file.text());
      const fields = new Fields(lines.before(NAMES).head());
      const table = lines.startingAt(NAMES, 'the line "N-S E-W U-D" above the samples');
      const names = table.head(1)[0].split(/[\s,;"]+/);
      const declared = sampleCount(fields.number(/^NUMBER OF DATA/i));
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
        },
        event: {
          time_ns: timeIn(fields.text(/^EARTHQUAKE DATE/i), 'dmy'),
          ...positionIn(fields.text(/^EPICENTER COORD/i)),
          depth_km: fields.number(/^EARTHQUAKE DEPTH/i),
          magnitude: fields.number(/^EARTHQUAKE MAGNITUDE/i),
          magnitude_type: /M[a-z]?/i.exec(fields.text(/^EARTHQUAKE MAGNITUDE/i) ?? '')?.[0],
        },
        instrument: { description: fields.text(/^RECORDER TYPE/i) },
        header: fields.all,
      };
      const traces = names.map((name, index): Trace => ({
        ...common,
        history: 'unprocessed',
        ...channelOf(name),
        ...columnOf(table.skip(1), { index, columns: names.length, declared }),
      }));
      return { traces };
    },
  }),
});
