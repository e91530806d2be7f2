import { defineReader, type Earthquake } from '../../../core/api.js';
import { Fields, firstNumber, Lines, openingLines, positiveField, startIn } from '../../../toolkit/index.js';
import { heldTo } from '../shared/claims.js';
import { textIn } from '../shared/code-page.js';
import { axisNamed, cellsIn } from '../shared/labelled.js';
import { columnOf } from '../shared/rows.js';

const JST_H = 9;
const SERIAL_1970 = 25_569;
const NAMES = /^[\s"]*(?:(?:NS|EW|UD)[\s,;"]*){3}$/i;

export const jmaReader = defineReader({
  name: 'jma',
  version: '1',
  summary: "The Japan Meteorological Agency's CSV.",
  richness: 2,
  create: () => ({
    detect: (file) => /^SITE CODE *=/im.test(openingLines(file, 1)),
    read(file) {
      const lines = Lines.of(textIn(file, 'shift_jis'));
      const fields = new Fields(lines.before(NAMES).head(), /=/);
      const table = lines.startingAt(NAMES, 'the line "NS,EW,UD" above the samples');
      const [site, ...source] = cellsIn(fields.text(/^SITE CODE/i));
      const [, station = '', name] = /^(\w*)\s*(.*)/.exec(site) ?? [];
      const start = fields.text(/^INITIAL TIME/i)?.replace(/^(\d{4}) +(\d+) +(\d+) +(\d+) +(\d+) +/, '$1/$2/$3 $4:$5:');
      const common = {
        network: 'JP',
        station,
        location: '',
        start_ns: startIn(start, undefined, JST_H),
        dt_s: 1 / positiveField(fields.number(/^SAMPLING RATE/i), 'SAMPLING RATE'),
        unit: fields.text(/^UNIT/i),
        history: 'unprocessed' as const,
        site: { name: name || undefined, latitude_deg: fields.number(/^LAT/i), longitude_deg: fields.number(/^LON/i) },
        event: eventOf(source.map(firstNumber)),
        header: fields.all,
      };
      const traces = cellsIn(table.head(1)[0]).map((axis, index) =>
        heldTo({}, { ...common, ...axisNamed(axis), ...columnOf(table.skip(1), { index, columns: 3 }) }),
      );
      return { traces };
    },
  }),
});

/** Newer files name their earthquake after the site. Its time is a spreadsheet's serial date, in JST. */
function eventOf([latitude_deg, longitude_deg, depth_km, magnitude, days = 0]: (number | undefined)[]):
  Earthquake | undefined {
  if (!latitude_deg || !longitude_deg) return undefined;
  const tenths = days > 1e4 && days < 1e5 ? Math.round(((days - SERIAL_1970) * 24 - JST_H) * 36_000) : undefined;
  const time_ns = tenths === undefined ? undefined : BigInt(tenths) * 100_000_000n;
  return { time_ns, latitude_deg, longitude_deg, depth_km, magnitude, magnitude_type: 'Mj' };
}
