import { addSeconds, defineReader, G_CM_S2, type Trace } from '../../../core/api.js';
import {
  channelOf,
  Fields,
  firstNumber,
  Lines,
  magnitudeIn,
  openingLines,
  positionIn,
  positiveField,
  reversed,
  timeIn,
} from '../../../toolkit/index.js';
import { columnOf } from '../shared/rows.js';
import { bySensor } from '../shared/sensors.js';

// Mexico's Archivo Estándar de Aceleración (ASA), version 2.0.

const DATA = /^[\s"]*DATOS DE ACELERACI/i;
const RULER = /^[\s"']*-{5,}\+/;
const MONTHS = ['ENE', 'FEB', 'MAR', 'ABR', 'MAY', 'JUN', 'JUL', 'AGO', 'SEP', 'OCT', 'NOV', 'DIC'];
const DAY_S = 86_400;

export const unamReader = defineReader({
  name: 'unam',
  version: '1',
  summary: "Mexico's standard acceleration file (ASA 2.0), from UNAM, CICESE and others.",
  richness: 2,
  create: () => ({
    detect: (file) => /^ARCHIVO EST.NDAR DE ACELERACI/im.test(openingLines(file, 10)),
    read(file) {
      const lines = Lines.of(file.text());
      const fields = new Fields(lines.before(DATA).head());
      const ruled = (part: Lines) => part.startingAt(RULER, 'the ruled line above the samples').skip(1);
      const table = ruled(ruled(lines.startingAt(DATA, 'the line DATOS DE ACELERACION')));
      /** A value for each channel, from the lines for channels 1 to 6 and 7 to 12. */
      const listed = (key: string) =>
        ['C1-C6', 'C7-C12'].flatMap(
          (range) =>
            fields
              .text(new RegExp(`^${key}.*${range}`, 'i'))
              ?.replace(/^\/|\/$/g, '')
              .split('/') ?? [],
        );
      const axes = listed('ORIENTACI');
      if (axes.length === 0) throw new Error('its header gives no ORIENTACION; expected as in /V/N00E/N90E');
      const width = Number(/F(\d+)/i.exec(fields.text(/^FORMATO DATOS/i) ?? '')?.[1]) || 10;
      const common = describe(fields);
      const traces = axes.map((axis, index): Trace => {
        const own = (key: string) => firstNumber(listed(key)[index]) || undefined;
        const [bearing, sign = ''] = axis.split(';');
        const direction = channelOf(bearing.replace(/^\s*\+/, '').replace(/(?<=\d)O\s*$/i, 'W'));
        const [rate_hz, step_s] = [own('VEL. DE MUESTREO'), own('INTERVALO DE MUESTREO')];
        const fullScale_g = own('ESC. COMPLETA');
        return {
          ...common,
          ...(sign.includes('-') ? reversed(direction) : direction),
          // The interval is rounded for rates such as 256, and the rate is the recorder's own before decimation.
          dt_s: positiveField(
            rate_hz && !(Math.abs(Number(step_s) - 1 / rate_hz) > 6e-4) ? 1 / rate_hz : step_s,
            'the step',
          ),
          instrument: {
            description: fields.text(/^MODELO DEL ACEL/i),
            natural_frequency_hz: own('FREC. NAT'),
            damping: own('AMORTIGUAMIENTO'),
            full_scale_cm_s2: fullScale_g && fullScale_g * G_CM_S2,
          },
          ...columnOf(table, { index, columns: axes.length, declared: own('NUM. TOTAL DE MUESTRAS'), width }),
        };
      });
      return { traces: bySensor(traces.map((trace) => ({ traces: [trace] }))) };
    },
  }),
});

function describe(fields: Fields): Omit<Trace, 'channel' | 'count' | 'samples'> {
  const date = (fields.text(/^FECHA DEL SISMO/i) ?? '').replace(
    /(\d+) +(?:de +)?([a-z]{3})[a-z]* +(?:del? +)?(\d{4})/i,
    (_, day: string, month: string, year: string) => `${year}/${MONTHS.indexOf(month.toUpperCase()) + 1}/${day}`,
  );
  const at = (key: RegExp) => timeIn(`${date} ${fields.text(key) ?? ''}`, 'dmy');
  const [origin_ns, first_ns] = [at(/^HORA EPICENTRO/i), at(/^HORA DE LA PRIMERA/i)];
  // Only the earthquake has a date, and midnight may lie between it and the first sample.
  const days = Math.round(Number((origin_ns ?? first_ns ?? 0n) - (first_ns ?? 0n)) / 1e9 / DAY_S);
  return {
    network: '',
    station: fields.text(/^CLAVE DE LA ESTACI/i) ?? '',
    location: '',
    start_ns: first_ns === undefined ? undefined : addSeconds(first_ns, days * DAY_S),
    unit: fields.text(/^UNIDADES DE LOS DATOS/i)?.split(/[\s(]/)[0],
    history: 'unprocessed',
    site: {
      name: fields.text(/^NOMBRE DE LA ESTACI/i),
      ...positionIn(fields.text(/^COORDENADAS DE LA ESTACI/i)),
      elevation_m: fields.number(/^ALTITUD/i),
    },
    event: {
      id:
        first_ns === undefined
          ? `${date}${fields.text(/^HORA EPIC/i) ?? ''}`.replace(/\D/g, '') || undefined
          : undefined,
      time_ns: origin_ns,
      ...positionIn(fields.text(/^COORDENADAS DEL EPICENTRO/i)),
      depth_km: fields.number(/^PROFUNDIDAD FOCAL/i),
      ...magnitudeIn(fields.text(/^MAGNITUD/i)),
    },
    header: fields.all,
  };
}
