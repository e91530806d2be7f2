import { defineReader, parseTime, parseUnit, type ChannelEpoch, type Response } from '../../../core/api.js';
import { gainAt, polarityOf, type Complex } from '../../../signal/index.js';
import { isFlatTo, isOrigin, restate } from '../../../toolkit/index.js';
import { ordinalToNs } from '../shared/ordinal-date.js';

const MAX_ROOTS = 100;

/** One channel's part of a file. */
interface Block {
  readonly fields: Map<string, string>;
  ZEROS?: Complex[];
  POLES?: Complex[];
  CONSTANT?: number;
}

export const sacPzReader = defineReader({
  name: 'sacpz',
  version: '2',
  summary: 'SAC pole-zero files: responses for the traces in other files.',
  extensions: ['.sacpz', '.pz'],
  create: () => ({
    detect: (file) => /^[ \t]*(ZEROS|POLES)[ \t]+\d+[ \t]*$/im.test(file.headText().replaceAll('\u00a0', ' ')),
    read: (file) => ({
      channels: blocksOf(file.text().replaceAll('\u00a0', ' ')).map((block) => epochOf(block, file.name)),
    }),
  }),
});

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let block: Block = { fields: new Map() };
  let [roots, filled] = [[] as Complex[], 0];
  const begin = () => {
    blocks.push(block);
    block = { fields: new Map() };
  };
  text.split('\n').forEach((line, i) => {
    const words = line.trim().toUpperCase().split(/\s+/);
    const [key] = words;
    const number = (word = 'nothing') => {
      const value = Number(word.replace(',', '.').replace('D', 'E'));
      if (!Number.isFinite(value)) throw new Error(`line ${i + 1} has "${word.slice(0, 40)}"; expected a number`);
      return value;
    };
    if (key.startsWith('*')) {
      // IRIS writes `KEY (SAC NAME): value`, and NEIC `KEY   value`.
      const comment = line.trim().slice(1, 200).trim();
      const [, name, value] = /^([a-z ()]+):(.*)/i.exec(comment) ?? /^(INPUT UNIT|\S+)(.*)/.exec(comment) ?? [];
      if (!name) return;
      const field = name.trim().replace(/\s+/g, ' ').toUpperCase();
      if (block.CONSTANT !== undefined && block.POLES && /^(NETWORK|STATION)\b/.test(field)) begin();
      block.fields.set(field, value.trim());
    } else if (key === 'ZEROS' || key === 'POLES' || key === 'CONSTANT') {
      if (block[key] !== undefined) begin();
      const value = number(words[1]);
      if (key === 'CONSTANT') return void (block.CONSTANT = value);
      if (!Number.isInteger(value) || value < 0 || value > MAX_ROOTS)
        throw new Error(`line ${i + 1} declares ${value} ${key.toLowerCase()}; expected 0 to ${MAX_ROOTS}`);
      // Those that are not listed lie at the origin.
      [roots, filled] = [(block[key] = Array.from({ length: value }, (): Complex => [0, 0])), 0];
    } else if (key !== '' && (block.ZEROS ?? block.POLES)) {
      const root: Complex = [number(words[0]), number(words[1])];
      if (filled === roots.length) throw new Error(`line ${i + 1} lists more poles or zeros than were declared`);
      roots[filled++] = root;
    }
  });
  if (!block.POLES || (roots === block.POLES && filled < roots.length))
    throw new Error('it lists fewer poles than it needs; it may be truncated');
  return [...blocks, block];
}

function epochOf(block: Block, fileName: string): ChannelEpoch {
  const text = (...names: string[]) => {
    const key = [...block.fields.keys()].find((field) => names.includes(field.replace(/ \(.*/, '')));
    return (key && block.fields.get(key)) || undefined;
  };
  const number = (...names: string[]) => {
    const value = parseFloat(text(...names)?.replace(',', '.') ?? '');
    return Number.isFinite(value) ? value : undefined;
  };
  const time = (...names: string[]) => {
    const value = text(...names);
    const time_ns = value === undefined ? undefined : parseTime(value);
    if (time_ns === undefined && /\d/.test(value ?? ''))
      throw new Error(`its ${names[0]} is "${value}"; expected YYYY-MM-DDThh:mm:ss`);
    return time_ns;
  };
  // rdseed puts the epoch in the name: SAC_PZs_IU_ANMO_BHZ_00_2012.072.20.28.00.0000_2599.365.23.59.59.99999
  const [from_ns, to_ns] = [...fileName.matchAll(/_(\d{4})\.(\d{3})\.(\d\d)\.(\d\d)\.(\d\d)/g)].map(
    ([, year, day, hour, minute, second]) => ordinalToNs(+year, +day, +hour, +minute, +second),
  );
  const channel = text('CHANNEL', 'COMPONENT') ?? '';
  const description = text('INSTTYPE', 'INSTRMNTTYPE');
  return {
    network: text('NETWORK') ?? '',
    station: text('STATION') ?? '',
    location: text('LOCATION') ?? '',
    channel,
    start_ns: time('START', 'EFFECTIVE') ?? from_ns,
    end_ns: time('END', 'ENDDATE') ?? to_ns,
    site: {
      name: text('DESCRIPTION'),
      latitude_deg: number('LATITUDE', 'LAT-SEED'),
      longitude_deg: number('LONGITUDE', 'LONG-SEED'),
      elevation_m: number('ELEVATION', 'ELEV-SEED'),
      depth_m: number('DEPTH'),
    },
    azimuth_deg: number('AZIMUTH'),
    dip_deg: seedDip(number('DIP'), block, channel),
    response: responseOf(block, text('INPUT UNIT') ?? 'M', text('SENSITIVITY')),
    instrument: description === undefined ? undefined : { description },
  };
}

/** Under the name DIP, IRIS and rdseed give SAC's inclination from up, and others SEED's dip from horizontal. */
function seedDip(dip: number | undefined, { fields }: Block, channel: string): number | undefined {
  if (dip === undefined || dip < 0 || fields.has('DIP (SEED)')) return dip;
  const isSteep = Math.abs(dip - 90) < 45;
  const byCode = channel.endsWith('Z') ? !isSteep : /[NE]$/.test(channel) ? isSteep : undefined;
  return (byCode ?? (fields.has('NETWORK (KNETWK)') || fields.has('DIP (SAC)'))) ? dip - 90 : dip;
}

/** The format states every sensor's response to displacement; this gives it for the motion that the sensor follows. */
function responseOf({ ZEROS = [], POLES = [], CONSTANT }: Block, input_unit: string, comment = ''): Response {
  if (!CONSTANT) throw new Error('it has no CONSTANT, or one of zero; it may be truncated');
  const sensitivity = CONSTANT * polarityOf(ZEROS) * gainAt(ZEROS, POLES, 1);
  const stated = { input_unit, sensitivity, frequency_hz: 1, zeros_rad_s: ZEROS, poles_rad_s: POLES };
  if (!parseUnit(input_unit)) return stated;
  if (isFlatTo(stated, 'acceleration')) return restate(stated, 'acceleration');
  const [, unit = ''] = /\((.*)\)/.exec(comment) ?? [];
  const doubt =
    parseUnit(unit)?.quantity === 'acceleration'
      ? `its pole-zero file contradicts itself: SENSITIVITY is per ${unit}, but an accelerometer's response to M has two zeros at the origin, and this one has ${ZEROS.filter(isOrigin).length}`
      : undefined;
  return { ...restate(stated, 'velocity'), stated_unit: input_unit, doubt };
}
