import { addSeconds, defineReader, G_CM_S2, type Trace } from '../../../core/api.js';
import { directionOf, DOWN, horizontal, UP, type Direction } from '../../../toolkit/index.js';
import { latin1, viewOf } from '../shared/record.js';
import { isEvt, readEvt } from './frames.js';

// Offsets within the header of Kinemetrics' Altus recorders (K2, Etna, Makalu) and of those that imitate it.
const STATION = {
  serial: 0x24c,
  code: 0x250,
  comment: 0x255,
  elevation: 0x276,
  latitude: 0x278,
  longitude: 0x27c,
  zone: 0x2b0,
};
const CHANNELS = { at: 0x2c8, bytes: 76 };
const CHANNEL = { altitude: 14, azimuth: 16, gain: 22, fullScale: 32, sensitivity: 36, damping: 40, frequency: 44 };
/** Below this, a sensor's natural frequency is a seismometer's. */
const ACCELEROMETER_HZ = 10;

export const evtReader = defineReader({
  name: 'evt',
  version: '1',
  summary: "Kinemetrics' EVT, of up to twelve channels.",
  extensions: ['.evt'],
  richness: 2,
  create: () => ({
    detect: ({ head }) => isEvt(head),
    read(file) {
      const { header, little, channels, sampleBytes, start_ns, ...series } = readEvt(file.bytes());
      const view = viewOf(header);
      const [short, float] = [
        (at: number) => view.getInt16(at, little),
        (at: number) => Number(view.getFloat32(at, little).toPrecision(7)),
      ];
      const text = (at: number, length: number) =>
        latin1(header, at, at + length)
          .replace(/\0.*/s, '')
          .trim();
      const [serial, zone_h] = [String(view.getUint16(STATION.serial, little)), short(STATION.zone)];
      const [latitude_deg, longitude_deg] = [float(STATION.latitude), float(STATION.longitude)];
      const isPlaced =
        Math.abs(latitude_deg) <= 90 && Math.abs(longitude_deg) <= 360 && (latitude_deg || longitude_deg);
      const starts = channels.map((number) => CHANNELS.at + number * CHANNELS.bytes);
      const sensorOf = (i: number) => Math.floor(channels[i] / 3);
      const named = starts.map((at) =>
        directionIn(text(at, 5), short(at + CHANNEL.azimuth), short(at + CHANNEL.altitude)),
      );

      const traces = starts.map((at, i): Trace => {
        const own = named.filter((_, other) => sensorOf(other) === sensorOf(i));
        const isOriented = new Set(own.flatMap((one) => one?.channel ?? [])).size === own.length;
        const [fullScale_v, volts_g, frequency_hz] = [CHANNEL.fullScale, CHANNEL.sensitivity, CHANNEL.frequency].map(
          (field) => float(at + field),
        );
        const isScaled =
          sampleBytes === 3 && fullScale_v > 0 && volts_g > 0 && !(frequency_hz > 0 && frequency_hz < ACCELEROMETER_HZ);
        const [fullScale_cm_s2, gain] = [(fullScale_v / volts_g) * G_CM_S2, short(at + CHANNEL.gain)];
        return {
          network: '',
          station: text(STATION.code, 5) || serial,
          location: sensorOf(0) === sensorOf(channels.length - 1) ? '' : String(3 * sensorOf(i) + 1).padStart(2, '0'),
          ...((isOriented && named[i]) || { channel: `HN${(channels[i] % 3) + 1}` }),
          start_ns: addSeconds(start_ns, -3600 * zone_h),
          dt_s: series.dt_s,
          count: series.count,
          unit: 'counts',
          history: 'unprocessed',
          response: isScaled ? { input_unit: 'm/s**2', sensitivity: (100 * 2 ** 23) / fullScale_cm_s2 } : undefined,
          site: isPlaced ? { latitude_deg, longitude_deg, elevation_m: short(STATION.elevation) } : undefined,
          instrument: {
            analog: false,
            natural_frequency_hz: frequency_hz || undefined,
            damping: float(at + CHANNEL.damping) || undefined,
            full_scale_cm_s2: isScaled ? fullScale_cm_s2 : undefined,
          },
          header: { 'evt.serial': serial, 'evt.channel': text(at, 5), 'evt.comment': text(STATION.comment, 33) },
          warnings: zone_h ? [`its clock is set ${zone_h} h from UTC, which was taken off`] : [],
          warn: {
            'direction-unknown':
              !isOriented &&
              "its header does not say which way its channels point, so they are numbered in the recorder's order; a StationXML can say",
            'header-unread': gain > 1 && `its header gives a gain of ${gain}, which was not applied`,
          },
          samples: () => series.samples(i),
        };
      });
      return { traces };
    },
  }),
});

/** Most operators leave the angles at zero, so zeros say nothing. */
function directionIn(name: string, azimuth_deg: number, altitude_deg: number): Direction | undefined {
  if (Math.abs(altitude_deg) === 90) return altitude_deg > 0 ? UP : DOWN;
  const named = /^\d*$/.test(name) ? undefined : directionOf(name);
  return azimuth_deg !== 0 && !named?.dip_deg ? horizontal(azimuth_deg) : named;
}
