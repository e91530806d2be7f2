import type { ChannelEpoch, Response } from '../../../core/api.js';
import { gainAt, polarityOf, type Complex } from '../../../signal/index.js';
import { elementsAt, numberAt, parseXml, textAt, xmlTime, type XmlElement } from '../../../toolkit/index.js';

/** The stages may differ this much from the overall sensitivity, as in evalresp. */
const GAIN_TOLERANCE = 0.05;

interface ResponseStage {
  readonly zeros: Complex[];
  readonly poles: Complex[];
  /** Signed, with the polarity that its normalisation factor and zeros give. */
  readonly gain?: number;
  readonly frequency_hz?: number;
}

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
      elevation_m: numberAt(station, 'Elevation') ?? numberAt(channel, 'Elevation'),
      depth_m: numberAt(channel, 'Depth'),
    },
    azimuth_deg: numberAt(channel, 'Azimuth'),
    dip_deg: numberAt(channel, 'Dip'),
    response: responseOf(elementsAt(channel, 'Response').at(0)),
    instrument: description === undefined ? undefined : { description },
  };
}

function responseOf(element: XmlElement | undefined): Response | undefined {
  const overall = elementsAt(element, 'InstrumentSensitivity').at(0);
  const stages = elementsAt(element, 'Stage').map(stageOf);
  const input_unit = textAt(overall, 'InputUnits/Name') ?? textAt(element, 'Stage/PolesZeros/InputUnits/Name');
  const frequency_hz = numberAt(overall, 'Frequency') ?? stages.at(0)?.frequency_hz;
  const product = productOf(stages, frequency_hz);
  const sensitivity = numberAt(overall, 'Value') ?? product;
  // A response that ends in volts lacks its digitiser.
  const outputs = overall ? elementsAt(overall, 'OutputUnits') : outputsOf(element);
  if (!sensitivity || !input_unit || /^(m?v|volts?)$/i.test(textAt(outputs.at(-1), 'Name') ?? '')) return undefined;
  const disagrees = product !== undefined && Math.abs(product / sensitivity - 1) > GAIN_TOLERANCE;
  return {
    input_unit,
    sensitivity,
    frequency_hz,
    poles_rad_s: stages.flatMap(({ poles }) => poles),
    zeros_rad_s: stages.flatMap(({ zeros }) => zeros),
    doubt: disagrees
      ? `the response's stages multiply to ${product.toPrecision(4)}, but its overall sensitivity, which was used, is ${sensitivity.toPrecision(4)}`
      : undefined,
  };
}

function outputsOf(response: XmlElement | undefined): XmlElement[] {
  return elementsAt(response, 'Stage').flatMap(({ children }) =>
    children.flatMap((filter) => elementsAt(filter, 'OutputUnits')),
  );
}

/** Digital filters count by their gain alone: they are flat nearly to Nyquist, and their delay is in the time stamps. */
function stageOf(stage: XmlElement): ResponseStage {
  const analog = elementsAt(stage, 'PolesZeros').find(
    (filter) => !/digital/i.test(textAt(filter, 'PzTransferFunctionType') ?? ''),
  );
  const scale = /hertz/i.test(textAt(analog, 'PzTransferFunctionType') ?? '') ? 2 * Math.PI : 1;
  const roots = (name: string) =>
    elementsAt(analog, name).map((root): Complex => [
      scale * (numberAt(root, 'Real') ?? 0),
      scale * (numberAt(root, 'Imaginary') ?? 0),
    ]);
  const zeros = roots('Zero');
  const gain = numberAt(stage, 'StageGain/Value');
  const polarity = polarityOf(zeros) * Math.sign(numberAt(analog, 'NormalizationFactor') || 1);
  return {
    zeros,
    poles: roots('Pole'),
    gain: gain && gain * polarity,
    frequency_hz: numberAt(stage, 'StageGain/Frequency'),
  };
}

/** The gain of all stages at one frequency, if each states its own. */
function productOf(stages: readonly ResponseStage[], at_hz = 1): number | undefined {
  const product = stages.reduce(
    (total, { zeros, poles, gain = NaN, frequency_hz = at_hz }) =>
      (total * gain * gainAt(zeros, poles, at_hz)) / gainAt(zeros, poles, frequency_hz),
    1,
  );
  return stages.length > 0 && Number.isFinite(product) ? product : undefined;
}
