import { defineWriter, type Outcome } from '../../core/api.js';
import { csvLine } from '../../toolkit/index.js';

const COLUMNS = ['branch', 'channel', 'spectrum', 'quantity', 'damping', 'period_s', 'frequency_hz', 'value', 'unit'];

export const spectraTable = defineWriter({
  name: 'spectra-csv',
  version: '1',
  summary: 'records/ID.spectra.csv: every response, RotD, Fourier and H/V spectrum, one ordinate a row.',
  create: () => ({ write: (outcome, store) => store.write(`records/${outcome.input.id}.spectra.csv`, lines(outcome)) }),
});

function* lines({ branches }: Outcome): Iterable<string> {
  yield csvLine(COLUMNS);
  for (const { name, recording } of branches) {
    for (const { channel, spectra } of [...recording.components, { channel: '', spectra: recording.spectra }]) {
      for (const [key, { quantity, damping, axis, abscissae, values, unit }] of Object.entries(spectra)) {
        const place = (at: number) => (axis === 'period_s' ? [at, 1 / at] : [1 / at, at]);
        const line = (at: number, k: number) =>
          csvLine([name, channel, key, quantity, damping, ...place(at), values[k], unit]);
        yield Array.from(abscissae, line).join('');
      }
    }
  }
}
