import { defineWriter, type Spectrum } from '../../../core/api.js';
import { fileStem, productsOf, seriesOf } from '../../../toolkit/index.js';
import { dynaHeader, spectraOf } from '../shared/dyna-header.js';
import type { DynaHeader } from '../shared/dyna.js';
import { formatColumn } from '../shared/numbers.js';

export const esmWriter = defineWriter({
  name: 'esm',
  version: '2',
  summary: "records/*.ASC: ESM's ASCII (DYNA 1.2), with a file for each of ACC, VEL, DIS, SA and SD.",
  corrected: { '1': ['EVENT_TIME_HHMMSS', 'DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS', 'INSTRUMENT', 'USER5'] },
  create: () => ({
    async write(outcome, store) {
      for (const product of productsOf(outcome).results) {
        const write = (type: string, header: DynaHeader, body: string | Uint8Array) =>
          store.write(`records/${fileStem(product, type)}.ASC`, [headerText(header), body]);
        const series = seriesOf(product);
        for (const one of series) await write(one.type, dynaHeader(outcome, product, one), formatColumn(one.samples));
        for (const { key, spectrum, source } of spectraOf(product, series))
          await write(key.toUpperCase(), dynaHeader(outcome, product, source, spectrum), spectrumText(spectrum));
      }
    },
  }),
});

function headerText(header: DynaHeader): string {
  // gmprocess fails on an empty elevation.
  return Object.entries({ ...header, STATION_ELEVATION_M: header.STATION_ELEVATION_M || 'NaN' })
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('');
}

function spectrumText({ abscissae, values }: Spectrum): string {
  const row = (period_s: number, i: number) => `${period_s.toFixed(6).padStart(12)} ${values[i].toExponential(8)}\n`;
  return Array.from(abscissae, row).join('');
}
