import { addSeconds, defineReader, type Trace } from '../../../core/api.js';
import {
  directionOf,
  Fields,
  firstNumber,
  Lines,
  NUMBER_PATTERN,
  openingLines,
  positiveField,
  sampleCount,
  startIn,
  timeIn,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { textIn } from '../shared/code-page.js';
import { JST_H, KIK_NET } from './nied.js';

/** The recorder's delay: Record Time is this long after the first sample. */
const DELAY_S = 15;
const KEY_END =
  /(?<=^(?:[^\d]*?(?:Time|Code|Factor|Correction|\))|(?:Station )?(?:Lat|Long)\.|Mag\.|Dir\.|Memo\.))(?:[\s,;"]+|$)/i;
const MEMO = /^[\s"]*Memo\./i;

export const knetReader = defineReader({
  name: 'knet',
  version: '2',
  summary: "NIED's K-NET and KiK-net ASCII.",
  richness: 2,
  create: () => ({
    detect: (file) => /^Origin Time\s.*\nLat\./im.test(openingLines(file, 2)),
    read(file) {
      const lines = Lines.of(textIn(file, 'shift_jis'));
      const body = lines.startingAt(MEMO, 'the Memo line that ends the header');
      const fields = new Fields([...lines.before(MEMO).head(), ...body.head(1)], KEY_END);
      const rate_hz = positiveField(fields.number(/^Sampling Freq/i), 'Sampling Freq');
      const count = sampleCount(Math.round(rate_hz * positiveField(fields.number(/^Duration/i), 'Duration Time')));
      const scale = new RegExp(`^${NUMBER_PATTERN}\\s*\\((.+)\\)\\s*/\\s*${NUMBER_PATTERN}$`, 'i').exec(
        fields.text(/^Scale/i) ?? '',
      );
      if (!scale)
        throw new Error(`Scale Factor is "${fields.text(/^Scale/i) ?? ''}"; expected as in 3920(gal)/6182761`);
      const perCount = positiveField(Number(firstNumber(scale[1])) / Number(firstNumber(scale[3])), 'Scale Factor');
      const name = fields.text(/^Dir/i) ?? '';
      const number = /^\d+$/.test(name) ? Number(name) : undefined;
      const direction = directionOf(number === undefined ? name : (KIK_NET[number - 1] ?? ''));
      if (!direction) throw new Error(`Dir. is "${name}"; expected N-S, E-W, U-D or 1 to 6`);
      const record_ns = startIn(fields.text(/^Record Time/i), undefined, JST_H);
      const isBorehole = number !== undefined && number <= 3;
      const origin = fields.text(/^Origin Time/i);
      const trace: Trace = {
        network: 'BO',
        station: fields.text(/^Station Code/i) ?? '',
        location: number === undefined ? '' : isBorehole ? '01' : '02',
        ...direction,
        start_ns: record_ns === undefined ? undefined : addSeconds(record_ns, -DELAY_S),
        dt_s: 1 / rate_hz,
        count,
        unit: scale[2],
        history: 'unprocessed',
        site: {
          latitude_deg: fields.number(/^Station Lat/i),
          longitude_deg: fields.number(/^Station Long/i),
          elevation_m: fields.number(/^Station Height/i),
          housing: isBorehole ? 'borehole' : 'free-field',
        },
        event: {
          time_ns: timeIn(origin, undefined, JST_H),
          latitude_deg: fields.number(/^Lat/i),
          longitude_deg: fields.number(/^Long/i),
          depth_km: fields.number(/^Depth/i),
          magnitude: fields.number(/^Mag/i),
          magnitude_type: 'Mj',
        },
        // The file gives the sensor's own height and not the surface's, so the depth is not known.
        instrument: { analog: false, ...(isBorehole && { description: 'KiK-net borehole sensor' }) },
        header: fields.all,
        warn: unread(['origin time', origin, timeIn(origin)]),
        samples: () =>
          body
            .skip(1)
            .samples(count)
            .map((counts) => counts * perCount),
      };
      return { traces: [heldTo({ peak: fields.number(/^Max/i) }, trace)] };
    },
  }),
});
