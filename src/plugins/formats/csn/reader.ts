import { defineReader, parseTime } from '../../../core/api.js';
import { Lines, numberAfter, numberedLines, openingLines, positiveField, sampleCount } from '../../../toolkit/index.js';
import { axisNamed } from '../shared/labelled.js';

const SAMPLES = /^[\s"]*[-+]?[.,]?\d[-+\d.,e\s;"]*$/i;

export const csnReader = defineReader({
  name: 'csn',
  version: '1',
  summary: "ASCII of Chile's national seismological centre, CSN.",
  richness: 2,
  create: () => ({
    detect: (file) => /^#\s*Tiempo de Origen *:.*\n#\s*Tasa de muestreo/im.test(openingLines(file, 2)),
    read(file) {
      const lines = Lines.of(file.text()).startingAt(/Tiempo de Origen/i, 'the line "Tiempo de Origen"');
      const header = lines.before(SAMPLES).head();
      const text = header.join('\n');
      const word = (label: string) => new RegExp(`${label} *:[ \\t,;]*([^\\s,;]*)`, 'i').exec(text)?.[1] ?? '';
      // Despite its name, this is the time of the first sample.
      const start = /Origen *:[ \t,;]*(.*)/i.exec(text)?.[1] ?? '';
      const start_ns = parseTime(start);
      if (start_ns === undefined) throw new Error(`its start time is "${start}"; expected as in 2015-09-16T22:54:32Z`);
      const count = sampleCount(numberAfter('total de muestras', text));
      const body = lines.startingAt(SAMPLES, 'the first line of samples');
      const trace = {
        // The centre runs the networks C and C1, and the file does not say which.
        network: '',
        station: word('Estaci.n'),
        location: '',
        ...axisNamed(word('Componente')),
        start_ns,
        dt_s: 1 / positiveField(numberAfter('Tasa de muestreo', text), 'Tasa de muestreo'),
        count,
        unit: word('Unidades') || undefined,
        history: 'unprocessed' as const,
        site: { latitude_deg: numberAfter('Latitud', text), longitude_deg: numberAfter('Longitud', text) },
        header: numberedLines(header),
        samples: () => body.samples(count),
      };
      return { traces: [trace] };
    },
  }),
});
