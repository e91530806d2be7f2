import type { Response, ResponseFilter, ResponseStage } from '../../../core/api.js';
import { gainAt, polarityOf, type Complex } from '../../../signal/index.js';
import { hasRoots } from '../../../toolkit/index.js';
import { element, leaf } from './xml.js';

const ROOT_TYPES = { 'rad/s': 'LAPLACE (RADIANS/SECOND)', Hz: 'LAPLACE (HERTZ)', z: 'DIGITAL (Z-TRANSFORM)' };
const COEFFICIENT_TYPES = { 'rad/s': 'ANALOG (RADIANS/SECOND)', Hz: 'ANALOG (HERTZ)', z: 'DIGITAL' };

const leaves = (values: Record<string, number>) => Object.entries(values).map(([name, value]) => leaf(name, value));
const units = (input = '', output = '') => [
  element('InputUnits', {}, leaf('Name', input)),
  element('OutputUnits', {}, leaf('Name', output)),
];

/** StationXML's Response. A volume of format 1, `isBrief`, holds only the sensitivity. */
export function responseXml(response: Response, isBrief: boolean): string {
  const { sensitivity, frequency_hz = 0, input_unit } = response;
  const gain = leaves({ Value: sensitivity, Frequency: frequency_hz });
  const stages = isBrief ? [] : (response.stages ?? soleStage(response));
  return element(
    'Response',
    {},
    element('InstrumentSensitivity', {}, ...gain, ...units(input_unit, 'COUNTS')),
    ...stages.map(stageXml),
  );
}

/** A pole-zero file has no stages, so its roots make one, from ground motion to counts. */
function soleStage(response: Response): ResponseStage[] {
  const { zeros_rad_s: zeros = [], poles_rad_s: poles = [], frequency_hz = 1, sensitivity, input_unit } = response;
  const factor = polarityOf(zeros) / gainAt(zeros, poles, frequency_hz);
  if (!hasRoots(response) || !Number.isFinite(factor)) return [];
  const filter = { kind: 'poles-zeros', variable: 'rad/s', zeros, poles, factor, frequency_hz } as const;
  return [{ input_unit, output_unit: 'COUNTS', gain: sensitivity, frequency_hz, filter }];
}

function stageXml(stage: ResponseStage, i: number): string {
  const { filter, decimation, gain = 1, frequency_hz = 0 } = stage;
  return element(
    'Stage',
    { number: i + 1 },
    filter && filterXml(filter, units(stage.input_unit, stage.output_unit)),
    decimation &&
      element(
        'Decimation',
        {},
        ...leaves({ InputSampleRate: decimation.rate_hz, Factor: decimation.factor, Offset: decimation.offset }),
        ...leaves({ Delay: decimation.delay_s, Correction: decimation.correction_s }),
      ),
    element('StageGain', {}, ...leaves({ Value: gain, Frequency: frequency_hz })),
  );
}

function filterXml(filter: ResponseFilter, ends: readonly string[]): string {
  const roots = (name: string, list: readonly Complex[]) =>
    list.map(([Real, Imaginary], number) => element(name, { number }, ...leaves({ Real, Imaginary }))).join('\n');
  const numbers = (name: string, list: readonly number[]) => list.map((value) => leaf(name, value)).join('\n');
  switch (filter.kind) {
    case 'poles-zeros':
      return element(
        'PolesZeros',
        {},
        ...ends,
        leaf('PzTransferFunctionType', ROOT_TYPES[filter.variable]),
        ...leaves({ NormalizationFactor: filter.factor, NormalizationFrequency: filter.frequency_hz ?? 0 }),
        roots('Zero', filter.zeros),
        roots('Pole', filter.poles),
      );
    case 'coefficients':
      return element(
        'Coefficients',
        {},
        ...ends,
        leaf('CfTransferFunctionType', COEFFICIENT_TYPES[filter.variable]),
        numbers('Numerator', filter.numerator),
        numbers('Denominator', filter.denominator),
      );
    case 'list': {
      const points = filter.points.map(([Frequency, Amplitude, Phase]) =>
        element('ResponseListElement', {}, ...leaves({ Frequency, Amplitude, Phase })),
      );
      return element('ResponseList', {}, ...ends, points.join('\n'));
    }
  }
}
