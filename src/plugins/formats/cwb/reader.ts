import { defineReader } from '../../../core/api.js';
import {
  channelOf,
  Fields,
  firstNumber,
  Lines,
  numberAfter,
  openingLines,
  positiveField,
  reversed,
  startIn,
  timeIn,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { textIn } from '../shared/code-page.js';
import { columnOf } from '../shared/rows.js';

const ROW = /^[\s"]*-?\d*[.,]\d+[\s,;"-]/;

export const cwbReader = defineReader({
  name: 'cwb',
  version: '2',
  summary: "ASCII of Taiwan's Central Weather Bureau.",
  richness: 2,
  create: () => ({
    detect: (file) => /^#\s*(Earthquake Information|StationCode\s*:)/im.test(openingLines(file, 1)),
    read(file) {
      const lines = Lines.of(textIn(file, 'big5'));
      const fields = new Fields(lines.before(ROW).head());
      const table = lines.startingAt(ROW, 'the table of samples');
      // A time is in UTC unless its key says otherwise.
      const zoneOf = (key: RegExp) => numberAfter('GMT|UTC', fields.key(key)) ?? 0;
      const rate_hz = positiveField(fields.number(/^SampleRate/i), 'SampleRate');
      const declared = Math.round(rate_hz * positiveField(fields.number(/^RecordLength/i), 'RecordLength'));
      const sequence = fields.text(/^DataSequence/i) ?? '';
      const axes = [...sequence.matchAll(/(\w+)\s*\(([-+])\)/g)];
      if (axes.length === 0) throw new Error(`DataSequence is "${sequence}"; expected as in Time U(+); N(+); E(+)`);
      const first = /^Time/i.test(sequence) ? 1 : 0;
      const width = numberAfter('\\dF', fields.text(/^Data$/i)?.replace(/\..*/, ''));
      const common = {
        network: 'TW',
        station: fields.text(/^StationCode/i) ?? '',
        location: '',
        start_ns: startIn(fields.text(/^StartTime/i), undefined, zoneOf(/^StartTime/i)),
        dt_s: 1 / rate_hz,
        unit: fields.text(/^AmplitudeUnit/i)?.replace(/\.?(\s.*)?$/, ''),
        site: {
          name: fields.text(/^StationName/i),
          latitude_deg: fields.number(/^StationLatitude/i),
          longitude_deg: fields.number(/^StationLongitude/i),
        },
        event: fields.key(/^Origin Time/i)
          ? {
              time_ns: timeIn(fields.text(/^Origin Time/i), undefined, zoneOf(/^Origin Time/i)),
              latitude_deg: fields.number(/^EpicenterLatitude/i),
              longitude_deg: fields.number(/^EpicenterLongitude/i),
              depth_km: fields.number(/^Depth/i),
              magnitude: fields.number(/^Magnitude/i),
              magnitude_type: /\(Mw\)/i.test(fields.key(/^Magnitude/i) ?? '') ? 'Mw' : 'ML',
            }
          : undefined,
        instrument: { description: fields.text(/^InstrumentKind/i), analog: false },
        header: fields.all,
      };
      const origin = fields.text(/^Origin Time/i);
      const traces = axes.map(([, name, sign], i) =>
        heldTo(
          { peak: peakOf(fields, name), duration_s: declared / rate_hz },
          {
            ...common,
            warn: unread(['origin time', origin, timeIn(origin)], ['direction', name, channelOf(name).dip_deg]),
            history: 'unprocessed',
            ...(sign === '-' ? reversed(channelOf(name)) : channelOf(name)),
            ...columnOf(table, { index: first + i, columns: first + axes.length, declared, width: width || undefined }),
          },
        ),
      );
      return { traces };
    },
  }),
});

/** `AmplitudeMAX. U: 0.658~ -0.837` */
function peakOf(fields: Fields, axis: string): number {
  const extremes = fields.text(new RegExp(`^AmplitudeMAX\\W+${axis}$`, 'i'))?.split('~') ?? [];
  return Math.max(0, ...extremes.map((text) => Math.abs(firstNumber(text) ?? 0)));
}
