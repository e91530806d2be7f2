import { addSeconds, defineReader, G_CM_S2, type Trace } from '../../../core/api.js';
import {
  channelOf,
  Fields,
  firstNumber,
  fullYear,
  Lines,
  magnitudeIn,
  openingLines,
  positionIn,
  positiveField,
  reversed,
  timeIn,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { floorIn, placeIn } from '../shared/place.js';
import { columnOf } from '../shared/rows.js';
import { bySensor } from '../shared/sensors.js';

// Mexico's Archivo Estándar de Aceleración (ASA), version 2.0.

const DATA = /^[\s"]*DATOS DE ACELERACI/i;
const RULER = /^[\s"']*-{5,}\+/;
const MONTHS = ['ENE JAN', 'FEB', 'MAR', 'ABR APR', 'MAY', 'JUN', 'JUL', 'AGO AUG', 'SEP SET', 'OCT', 'NOV', 'DIC DEC'];
const DAY_S = 86_400;

export const unamReader = defineReader({
  name: 'unam',
  version: '2',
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
      const width = Number(/[FEGI](\d+)/i.exec(fields.text(/^FORMATO DATOS/i) ?? '')?.[1]) || 10;
      const { common, times } = describe(fields);
      const traces = axes.map((axis, index): Trace => {
        const own = (key: string) => firstNumber(listed(key)[index]) || undefined;
        // The sign may stand before the bearing, after it, or in a field of its own: -V, V-, V;-.
        const direction = channelOf(
          axis
            .split(';')[0]
            .replace(/[\s+-]/g, '')
            .replace(/(?<=\d)O$|^O$/i, 'W'),
        );
        const isReversed = /^\s*-|-\s*(;|$)|;.*-/.test(axis);
        const [rate_hz, step_s] = [own('VEL. DE MUESTREO'), own('INTERVALO DE MUESTREO')];
        const fullScale_g = own('ESC. COMPLETA');
        return heldTo(
          { peak: own('ACEL. MAX. ?[([]'), duration_s: own('DURACI') },
          {
            ...common,
            warn: unread(...times, ['direction', axis, direction.dip_deg]),
            ...(isReversed ? reversed(direction) : direction),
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
          },
        );
      });
      return { traces: bySensor(traces.map((trace) => ({ traces: [trace] }))) };
    },
  }),
});

/** `04 de ABRIL del 2010`, `21/JUL/2000`, `21-jul-00` and `JULIO 21, 2000`, as year, month and day. */
function inFigures(date: string): string {
  const words = date.toUpperCase().match(/[A-Z]{3,}/g) ?? [];
  const month = MONTHS.findIndex((names) => words.some((word) => names.includes(word.slice(0, 3)))) + 1;
  const [first, second] = date.match(/\d+/g) ?? [];
  if (month === 0 || !first || !second) return date;
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  return `${fullYear(Number(year))}/${month}/${day}`;
}

function describe(fields: Fields) {
  const written = fields.text(/^FECHA DEL SISMO/i) ?? '';
  const date = inFigures(written);
  const at = (key: RegExp) => timeIn(`${date} ${fields.text(key) ?? ''}`, 'dmy');
  const [origin_ns, first_ns] = [at(/^HORA EPICENTRO/i), at(/^HORA DE LA PRIMERA/i)];
  // Only the earthquake has a date, and midnight may lie between it and the first sample.
  const days = Math.round(Number((origin_ns ?? first_ns ?? 0n) - (first_ns ?? 0n)) / 1e9 / DAY_S);
  const clock = (key: RegExp) => fields.text(key)?.match(/.*[1-9].*/)?.[0];
  const times: Parameters<typeof unread> = [
    ['date', written.match(/.*[1-9].*/)?.[0], timeIn(`${date} 0:0`, 'dmy')],
    ['origin time', clock(/^HORA EPICENTRO/i), timeIn(`2000/1/1 ${clock(/^HORA EPICENTRO/i)}`)],
    ['start time', clock(/^HORA DE LA PRIMERA/i), timeIn(`2000/1/1 ${clock(/^HORA DE LA PRIMERA/i)}`)],
  ];
  const common: Omit<Trace, 'channel' | 'count' | 'samples'> = {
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
      ...placeIn(fields.text(/^TIPO DE SUELO/i)),
      ...floorIn(fields.text(/^NOMBRE DE LA ESTACI/i)),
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
  return { common, times };
}
