import type { ChannelEpoch, Response, ResponseFilter, ResponseStage, Site } from '../../../core/api.js';
import { elementsAt, numberAt, parseXml, textAt, xmlTime, type XmlElement } from '../../../toolkit/index.js';
import { housingNamed } from './imprint.js';
import { firFilter, responseFrom } from './response-stages.js';

const FILTERS = ['PolesZeros', 'Coefficients', 'FIR', 'ResponseList', 'Polynomial'];

/** Every channel epoch of an FDSN StationXML document, version 1.0 to 1.2. */
export function parseStationXml(text: string): ChannelEpoch[] {
  const root = parseXml(text);
  if (root.name !== 'FDSNStationXML') throw new Error(`its root element is ${root.name}; expected FDSNStationXML`);
  return elementsAt(root, 'Network').flatMap((network) =>
    elementsAt(network, 'Station').flatMap((station) =>
      elementsAt(station, 'Channel').map((channel) => epochOf(network, station, channel)),
    ),
  );
}

function epochOf(network: XmlElement, station: XmlElement, channel: XmlElement): ChannelEpoch {
  const place = (name: string) => numberAt(channel, name) ?? numberAt(station, name);
  const description = textAt(channel, 'Sensor/Description') ?? textAt(channel, 'Sensor/Model');
  return {
    network: network.attributes.code?.trim() ?? '',
    station: station.attributes.code?.trim() ?? '',
    location: channel.attributes.locationCode?.trim() ?? '',
    channel: channel.attributes.code?.trim() ?? '',
    start_ns: xmlTime(channel.attributes.startDate ?? station.attributes.startDate),
    end_ns: xmlTime(channel.attributes.endDate ?? station.attributes.endDate),
    site: {
      name: textAt(station, 'Site/Name'),
      latitude_deg: place('Latitude'),
      longitude_deg: place('Longitude'),
      // The ground's, where a depth tells the rest. Some downhole arrays give only each sensor's own elevation.
      elevation_m: (numberAt(channel, 'Depth') ? numberAt(station, 'Elevation') : undefined) ?? place('Elevation'),
      depth_m: numberAt(channel, 'Depth'),
      ...housingOf(station),
    },
    azimuth_deg: numberAt(channel, 'Azimuth'),
    dip_deg: numberAt(channel, 'Dip'),
    response: responseOf(elementsAt(channel, 'Response').at(0)),
    instrument: description === undefined ? undefined : { description },
  };
}

/** Vault is free text, so only the words that we write there count. */
function housingOf(station: XmlElement): Site {
  const housing = housingNamed(textAt(station, 'Vault')?.toLowerCase().replace(/\s+/g, '-'));
  const [floor] = elementsAt(station, 'Comment/Value').flatMap(({ text }) => /^Floor: (-?\d+)$/.exec(text)?.[1] ?? []);
  return { ...(housing && { housing }), ...(floor && { floor: Number(floor) }) };
}

function responseOf(element: XmlElement | undefined): Response | undefined {
  const overall = elementsAt(element, 'InstrumentSensitivity').at(0);
  const response = responseFrom(
    elementsAt(element, 'Stage').map(stageOf),
    overall && {
      input_unit: textAt(overall, 'InputUnits/Name'),
      output_unit: textAt(overall, 'OutputUnits/Name'),
      gain: numberAt(overall, 'Value'),
      frequency_hz: numberAt(overall, 'Frequency'),
    },
  );
  // A polynomial is not linear, so the other stages are not the whole response.
  return response && elementsAt(element, 'Stage/Polynomial').length > 0 ? { ...response, stages: undefined } : response;
}

function stageOf(stage: XmlElement): ResponseStage {
  const filter = stage.children.find(({ name }) => FILTERS.includes(name));
  const decimation = (name: string) => numberAt(stage, `Decimation/${name}`);
  const rate_hz = decimation('InputSampleRate');
  return {
    input_unit: textAt(filter, 'InputUnits/Name'),
    output_unit: textAt(filter, 'OutputUnits/Name'),
    gain: numberAt(stage, 'StageGain/Value'),
    frequency_hz: numberAt(stage, 'StageGain/Frequency'),
    filter: filter && filterOf(filter),
    decimation:
      rate_hz === undefined
        ? undefined
        : {
            rate_hz,
            factor: decimation('Factor') ?? 1,
            offset: decimation('Offset') ?? 0,
            delay_s: decimation('Delay') ?? 0,
            correction_s: decimation('Correction') ?? 0,
          },
  };
}

function filterOf(filter: XmlElement): ResponseFilter | undefined {
  const type = textAt(filter, 'PzTransferFunctionType') ?? textAt(filter, 'CfTransferFunctionType') ?? '';
  const variable = /digital/i.test(type) ? 'z' : /hertz/i.test(type) ? 'Hz' : 'rad/s';
  const numbers = (name: string) =>
    elementsAt(filter, name).map(({ text }) => {
      if (Number.isFinite(Number(text))) return Number(text);
      throw new Error(`its ${name} is "${text.slice(0, 40)}"; expected a number`);
    });
  const value = (parent: XmlElement, name: string) => numberAt(parent, name) ?? 0;
  const roots = (name: string) =>
    elementsAt(filter, name).map((root) => [value(root, 'Real'), value(root, 'Imaginary')] as const);
  switch (filter.name) {
    case 'PolesZeros':
      return {
        kind: 'poles-zeros',
        variable,
        zeros: roots('Zero'),
        poles: roots('Pole'),
        factor: numberAt(filter, 'NormalizationFactor') ?? 1,
        frequency_hz: numberAt(filter, 'NormalizationFrequency'),
      };
    case 'Coefficients':
      return { kind: 'coefficients', variable, numerator: numbers('Numerator'), denominator: numbers('Denominator') };
    case 'FIR':
      return firFilter(numbers('NumeratorCoefficient'), textAt(filter, 'Symmetry')?.toUpperCase());
    case 'ResponseList':
      return {
        kind: 'list',
        points: elementsAt(filter, 'ResponseListElement').map(
          (point) => [value(point, 'Frequency'), value(point, 'Amplitude'), value(point, 'Phase')] as const,
        ),
      };
    default:
      return undefined;
  }
}
