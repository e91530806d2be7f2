import { addSeconds, defineReader, parseTime, utcToNs } from '../../../core/api.js';
import { Fields, fullYear, Lines, openingLines, positiveField } from '../../../toolkit/index.js';
import { axisNamed } from '../shared/labelled.js';

const RULER = /^[\s"']*_{5,}/;
const DAY_S = 86_400;

export const renacReader = defineReader({
  name: 'renac',
  version: '1',
  summary: "ASCII of Ecuador's national accelerograph network, RENAC.",
  richness: 2,
  create: () => ({
    detect: (file) => /Red Nacional de Aceler.{1,2}grafos \(RENAC\)/i.test(openingLines(file, 1)),
    read(file) {
      const lines = Lines.of(file.text());
      const fields = new Fields(lines.before(RULER).head());
      // No count is stated, so the samples are read at once.
      const samples = lines.startingAt(RULER, 'the ruled line above the samples').skip(1).numbers();
      const trace = {
        network: 'EC',
        station: fields.text(/^Estaci/i) ?? '',
        location: '',
        ...axisNamed(fields.text(/^Componente/i) ?? ''),
        start_ns: startOf(fields),
        dt_s: 1 / positiveField(fields.number(/^Frecuencia de muestreo/i), 'Frecuencia de muestreo'),
        count: samples.length,
        unit: fields.text(/^Unidades/i),
        history: 'unprocessed' as const,
        header: fields.all,
        samples: () => samples,
      };
      return { traces: [trace] };
    },
  }),
});

/** The date is the earthquake's and the time the record's, and midnight may lie between them. "UTM" means UTC. */
function startOf(fields: Fields): bigint {
  const written = [/^Fecha del evento/i, /^Hora del registro/i].map((key) => fields.text(key) ?? '').join(' ');
  const parts =
    written
      .replace(',', '.')
      .match(/[\d.]+/g)
      ?.map(Number) ?? [];
  const [year, month, day, hour, minute, second] = parts;
  const start_ns =
    parts.length === 6 && year >= 0 ? utcToNs(fullYear(year), month, day, hour, minute, second) : undefined;
  if (start_ns === undefined) throw new Error(`its start time is "${written}"; expected as in 2016 4 16 23 58 45.00`);
  const origin_ns = parseTime(fields.text(/^Evento/i)?.replace(/^\d{8}/, '$&T') ?? '') ?? start_ns;
  const days = Math.round(Number(origin_ns - start_ns) / 1e9 / DAY_S);
  return Math.abs(days) === 1 ? addSeconds(start_ns, days * DAY_S) : start_ns;
}
