import { addSeconds, defineReader, type Earthquake, type Quantity, type Trace } from '../../../core/api.js';
import { derivedSensor, DOWN, horizontal, seedCodes, UP } from '../../../toolkit/index.js';
import { parseEsmName } from '../shared/esm-name.js';
import { splitName } from '../shared/file-name.js';
import { ordinalToNs } from '../shared/ordinal-date.js';
import { decodeSac, isSac } from './decode.js';
import { housingIn } from './imprint.js';
import { ITIME, MAGNITUDE_TYPES, MARK, type SacHeader } from './layout.js';

/** By IDEP. The manual says that these are in nm, but few files are, so they establish no unit. */
const QUANTITIES = new Map<number | undefined, Quantity>([
  [6, 'displacement'],
  [7, 'velocity'],
  [8, 'acceleration'],
]);
/** Older files give EVDP in metres. */
const DEEPEST_KM = 800;

export const sacReader = defineReader({
  name: 'sac',
  version: '2',
  summary: 'SAC, versions 6 and 7: binary in both byte orders, and alphanumeric.',
  extensions: ['.sac'],
  create: () => ({
    detect: isSac,
    read(file) {
      const sac = decodeSac(file);
      const { numbers, words } = sac;
      const { npts = 0, iftype = ITIME, leven, b = 0, cmpaz, cmpinc } = numbers;
      if (iftype !== ITIME)
        return { skipped: iftype === 2 || iftype === 3 ? 'a Fourier spectrum' : `no time series (IFTYPE ${iftype})` };
      if (cmpinc !== undefined && !(cmpinc >= 0 && cmpinc <= 180))
        throw new Error(`CMPINC is ${cmpinc}; expected degrees from up, 0 to 180 (it is not SEED's dip)`);
      const reference_ns = referenceTime(sac);
      const { event, ...stated } = statedBy(sac, file.name);
      const trace: Trace = {
        ...codesOf(sac, file.name),
        ...stated,
        event: eventOf(sac, event?.id, reference_ns),
        site: {
          latitude_deg: numbers.stla,
          longitude_deg: numbers.stlo,
          elevation_m: numbers.stel,
          depth_m: numbers.stdp,
          ...(isOurs(sac) && housingIn(words.ka) && { housing: housingIn(words.ka), floor: numbers.user1 }),
        },
        start_ns: reference_ns === undefined ? undefined : addSeconds(reference_ns, b),
        azimuth_deg: cmpaz,
        dip_deg: cmpinc === undefined ? undefined : Number((cmpinc - 90).toFixed(6)),
        instrument: words.kinst === undefined ? undefined : { description: words.kinst },
        header: Object.fromEntries(
          Object.entries({ ...numbers, ...words }).flatMap(([name, value]) =>
            value === undefined ? [] : [[`sac.${name}`, String(value)]],
          ),
        ),
        count: npts,
        samples: () => sac.block(0),
        ...(leven === 0 ? { times_s: () => sac.block(1) } : { dt_s: numbers.delta }),
      };
      return { traces: [trace] };
    },
  }),
});

function isOurs({ words: { kuser0 = '' } }: SacHeader): boolean {
  if (kuser0 !== MARK && kuser0.startsWith(MARK.slice(0, -1)))
    throw new Error(`it was written by a later groundline (SAC mark ${kuser0}); upgrade to read it`);
  return kuser0 === MARK;
}

/** Only our own mark and ESM's file names state a unit. */
function statedBy(
  sac: SacHeader,
  fileName: string,
): Pick<Trace, 'unit' | 'quantity' | 'history' | 'processing' | 'event'> {
  const named = parseEsmName(fileName);
  if (!isOurs(sac)) return named ?? { history: 'unknown', quantity: QUANTITIES.get(sac.numbers.idep) };
  const { kuser1, kuser2, kevnm } = sac.words;
  // SAC sets IDEP when it integrates or differentiates, and leaves the mark as it was.
  const quantity = QUANTITIES.get(sac.numbers.idep);
  return {
    unit: kuser1,
    quantity,
    history: 'processed',
    processing: named?.processing ?? kuser2,
    event: kevnm ? { id: kevnm } : named?.event,
  };
}

function codesOf(
  sac: SacHeader,
  fileName: string,
): Pick<Trace, 'network' | 'station' | 'location' | 'channel' | 'sensor'> {
  const { knetwk: network = '', kstnm, khole: location = '', kcmpnm } = sac.words;
  const { cmpaz, cmpinc, user0 } = sac.numbers;
  const [, stationPart = '', , channelPart = ''] = fileName.split('.');
  const isEsm = parseEsmName(fileName) !== undefined;
  const fromName = isEsm ? { station: stationPart, direction: { channel: channelPart } } : splitName(fileName);
  const pointed = cmpinc === 0 ? UP : cmpinc === 180 ? DOWN : cmpaz === undefined ? undefined : horizontal(cmpaz);
  const channel = kcmpnm ?? (fromName.direction ?? pointed)?.channel ?? 'HN1';
  const codes = { network, station: kstnm ?? fromName.station, location, channel };
  if (!isOurs(sac)) return codes;

  // Our file names keep the sensor, and a station code that is too long for KSTNM.
  const isShortened = isEsm && seedCodes({ network, code: stationPart, location, sensor: '' }).station === kstnm;
  const sensor = isEsm ? channelPart.slice(0, -1) : undefined;
  return {
    ...codes,
    station: isShortened ? stationPart : codes.station,
    sensor: user0 === 1 ? derivedSensor(sensor ?? '') : sensor,
  };
}

function referenceTime({ numbers }: SacHeader): bigint | undefined {
  const { nzyear, nzjday, nzhour = 0, nzmin = 0, nzsec = 0, nzmsec = 0 } = numbers;
  if (nzyear === undefined || nzjday === undefined) return undefined;
  if (!(nzmsec >= 0 && nzmsec <= 1000))
    throw new Error(`NZMSEC is ${nzmsec}; expected milliseconds, 0 to 999 (it may hold microseconds)`);
  // SAC reads a year of two digits as 19xx.
  const time_ns = ordinalToNs(nzyear < 100 ? 1900 + nzyear : nzyear, nzjday, nzhour, nzmin, nzsec);
  if (time_ns === undefined || nzyear < 0 || nzyear > 9999)
    throw new Error(`its reference time, day ${nzjday} of ${nzyear} at ${nzhour}:${nzmin}:${nzsec}, does not exist`);
  const far = ['b', 'o'].find((name) => Math.abs(numbers[name] ?? 0) > 1e10);
  if (far) throw new Error(`${far.toUpperCase()} is ${numbers[far]}; expected seconds from the reference time`);
  return addSeconds(time_ns, nzmsec / 1000);
}

function eventOf({ numbers, words }: SacHeader, id?: string, reference_ns?: bigint): Earthquake | undefined {
  const { evla, evlo, evdp, mag, imagtyp = 0, o } = numbers;
  // Many programs set O to 0 with no earthquake in mind.
  if (id === undefined && evla === undefined && mag === undefined) return undefined;
  return {
    id,
    name: words.kevnm === id ? undefined : words.kevnm,
    time_ns: reference_ns === undefined || o === undefined ? undefined : addSeconds(reference_ns, o),
    latitude_deg: evla,
    longitude_deg: evlo,
    depth_km: evdp !== undefined && evdp > DEEPEST_KM ? evdp / 1000 : evdp,
    magnitude: mag,
    magnitude_type: MAGNITUDE_TYPES.get(imagtyp),
  };
}
