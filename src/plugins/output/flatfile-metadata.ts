import {
  formatTime,
  type Component,
  type Earthquake,
  type Recording,
  type Station,
  type Trail,
} from '../../core/api.js';
import { distanceAndAzimuth, pointOf } from '../../signal/index.js';
import { classByVs30, type Cell } from '../../toolkit/index.js';

export type Cells = Record<string, Cell>;

const MAGNITUDES = { Mw: 'MAGNITUDE_W', ML: 'MAGNITUDE_L', Ms: 'MAGNITUDE_S' };
/** ESM's proximity is 0 in the free field, and 3 inside a structure. */
const ESM_HOUSINGS = {
  'free-field': { proximity_code: 0 },
  borehole: {},
  building: { proximity_code: 3, housing_code: 'BUI' },
  structure: { proximity_code: 3 },
};

/** A number in the header that an ESM file came with. */
export function headerNumber(component: Component | undefined, key: string): number | undefined {
  const text = component?.header[key]?.trim();
  return text && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** The columns on the event, the station and the path between them. `sample` is any component of the recording. */
export function metadataCells(recording: Recording, sample: Component | undefined): Cells {
  const { event, station, measures, labels } = recording;
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  const path = site && epicentre && distanceAndAzimuth(site, epicentre);
  const analog = sample?.instrument?.analog;
  const trigger = labels.trigger ?? sample?.labels.header_trigger;
  return {
    ...(event && { ...eventCells(event, sample), ...faultCells(event) }),
    ...stationCells(station),
    epi_dist: measures.repi_km?.value ?? path?.distance_km,
    epi_az: measures.epi_azimuth_deg?.value ?? path?.azimuth_deg,
    JB_dist: measures.rjb_km?.value,
    rup_dist: measures.rrup_km?.value,
    Rx_dist: measures.rx_km?.value,
    Ry0_dist: measures.ry0_km?.value,
    instrument_type_code: analog === undefined ? undefined : analog ? 'A' : 'D',
    late_triggered_flag_01: trigger === undefined ? undefined : Number(trigger === 'late'),
  };
}

/** Who publishes a row, and whose data it rests on. The input's own licence wins over the publisher's. */
export function creditCells({ publisher, credit }: Trail, sample: Component | undefined): Cells {
  if (!publisher && !credit) return {};
  return {
    publisher: publisher?.institution,
    licence: sample?.header.DATA_LICENSE || credit?.licence || publisher?.licence,
    citation: publisher?.citation,
    archive: publisher?.archive,
    archive_doi: publisher?.doi,
    source: credit?.centre,
    source_citation: credit?.citation || sample?.header.DATA_CITATION || undefined,
  };
}

/** The measures that `metadataCells` has given ESM's names. */
export const DISTANCES = ['repi_km', 'epi_azimuth_deg', 'rjb_km', 'rrup_km', 'rx_km', 'ry0_km'];

function eventCells(event: Earthquake, sample: Component | undefined): Cells {
  // An ESM header may hold magnitudes beside the preferred one. They count only if it is of the same earthquake.
  const filed = event.id !== undefined && sample?.header.EVENT_ID === event.id ? sample : undefined;
  const magnitudes = Object.entries(MAGNITUDES).map(([type, key]) => {
    const isPreferred = event.magnitude_type?.toLowerCase().startsWith(type.toLowerCase());
    return [type, isPreferred ? event.magnitude : headerNumber(filed, key)];
  });
  return {
    event_id: event.id,
    event_time: event.time_ns === undefined ? undefined : formatTime(event.time_ns).slice(0, 19).replace('T', ' '),
    ev_latitude: event.latitude_deg,
    ev_longitude: event.longitude_deg,
    ev_depth_km: event.depth_km,
    fm_type_code: event.mechanism ?? 'U',
    ...Object.fromEntries(magnitudes),
    magnitude: event.magnitude,
    magnitude_type: event.magnitude_type,
  };
}

/** ESM has room for one plane. Of several, the largest gives the angles and the width. */
function faultCells({ rupture = [] }: Earthquake): Cells {
  const [main] = rupture.toSorted((a, b) => b.length_km * b.width_km - a.length_km * a.width_km);
  if (!main) return {};
  return {
    es_strike: main.strike_deg,
    es_dip: main.dip_deg,
    es_rake: main.rake_deg,
    es_width: main.width_km,
    es_z_top: Math.min(...rupture.map(({ top_km }) => top_km)),
    es_length: rupture.reduce((sum, { length_km }) => sum + length_km, 0),
  };
}

function stationCells(station: Station): Cells {
  const vs30 = (station.vs30_m_s ?? 0) > 0 ? station.vs30_m_s : undefined;
  const byVs30 = classByVs30(station);
  return {
    network_code: station.network,
    station_code: station.code,
    location_code: station.location,
    instrument_code: station.sensor,
    sensor_depth_m: station.depth_m,
    ...(station.housing && { ...ESM_HOUSINGS[station.housing], housing: station.housing }),
    ...(station.floor !== undefined && { floor: station.floor }),
    st_latitude: station.latitude_deg,
    st_longitude: station.longitude_deg,
    st_elevation: station.elevation_m,
    ec8_code: byVs30 ?? station.ec8_class,
    ec8_code_method: byVs30 ? 'VS30' : undefined,
    vs30_m_sec: vs30,
  };
}
