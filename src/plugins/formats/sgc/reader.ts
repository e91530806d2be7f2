import { defineReader, formatTime, G_CM_S2 } from '../../../core/api.js';
import {
  Fields,
  Lines,
  magnitudeIn,
  openingLines,
  positiveField,
  sampleCount,
  timeIn,
} from '../../../toolkit/index.js';
import { heldTo, unread } from '../shared/claims.js';
import { axisNamed } from '../shared/labelled.js';
import { columnOf } from '../shared/rows.js';

const OPENING = /RED NACIONAL DE ACELEROGRAFOS DE COLOMBIA/i;
const NAMES = /^[\s"]*(?:(?:EW|EO|NS|VER[A-Z]*|Z)\b[\s,;"]*)+$/i;

export const sgcReader = defineReader({
  name: 'sgc',
  version: '1',
  summary: "The .anc files of Colombia's geological service, SGC.",
  extensions: ['.anc'],
  richness: 2,
  create: () => ({
    detect: (file) => OPENING.test(openingLines(file, 1)),
    read(file) {
      const lines = Lines.of(file.text()).startingAt(OPENING, 'the title');
      const [, title = '', ...header] = lines.before(NAMES).head();
      const fields = new Fields(header);
      const table = lines.startingAt(NAMES, 'the line "EW VER NS" above the samples');
      const names = table.head(1)[0].split(/[\s,;"]+/);
      const declared = sampleCount(fields.number(/^NUMERO DE DATOS/i));
      const [time_ns, fullScale_g] = [timeIn(title, 'dmy'), fields.number(/^ESCALA MAXIMA/i)];
      const common = {
        network: 'CM',
        station: fields.text(/^CODIGO DE LA ESTACI/i) ?? '',
        // The name of the file ends with the sensor's location code.
        location: /_(\d\d)\.anc$/i.exec(file.name)?.[1] ?? '',
        dt_s: positiveField(fields.number(/^INTERVALO DE MUESTREO/i), 'INTERVALO DE MUESTREO'),
        unit: fields.text(/^UNIDADES/i),
        history: /^CORREGIDO/i.test(fields.text(/^TIPO DE DATOS/i) ?? '')
          ? ('processed' as const)
          : ('unprocessed' as const),
        site: {
          name: fields.text(/^ESTACI/i),
          latitude_deg: fields.number(/^LATITUD DE LA ESTACI/i),
          longitude_deg: fields.number(/^LONGITUD DE LA ESTACI/i),
        },
        event: {
          // The files have no start, so only the origin time tells two earthquakes at one station apart.
          id: time_ns === undefined ? undefined : formatTime(time_ns).slice(0, 19).replace(/\D/g, ''),
          name: title.replace(/\s*\d+[-/]\d+[-/]\d+.*/, ''),
          time_ns,
          latitude_deg: fields.number(/^LATITUD DEL EVENTO/i),
          longitude_deg: fields.number(/^LONGITUD DEL EVENTO/i),
          depth_km: fields.number(/^PROFUNDIDAD/i),
          ...magnitudeIn(title),
        },
        instrument: {
          description: fields.text(/^TIPO DE EQUIPO/i),
          full_scale_cm_s2: fullScale_g && fullScale_g * G_CM_S2,
        },
        header: fields.all,
        warn: unread(['origin time', title, time_ns]),
      };
      const traces = names.map((name, index) =>
        heldTo(
          { duration_s: fields.number(/^DURACI/i) },
          { ...axisNamed(name), ...common, ...columnOf(table.skip(1), { index, columns: names.length, declared }) },
        ),
      );
      return { traces };
    },
  }),
});
