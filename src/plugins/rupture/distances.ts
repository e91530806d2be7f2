import { attach, defineStage, type Attachment, type RuptureSegment } from '../../core/api.js';
import { distanceAndAzimuth, pointOf, swapped, type Point } from '../../signal/index.js';
import { nearestSegment, ruptureDistances, styleOfFaulting } from '../../toolkit/index.js';
import { gc2 } from './gc2.js';

/** A source this far away is suspect, if swapping its coordinates brings it several times nearer. */
const FAR_KM = 300;
const TIMES_NEARER = 4;

export const distances = defineStage({
  name: 'distances',
  version: '2',
  earlier: { '1': { defaults: { gc2: false } } },
  summary: 'Distances to the epicentre, the hypocentre and the rupture; the wall; the style of faulting.',
  measures: [
    'repi_km',
    'rhyp_km',
    'epi_azimuth_deg',
    'rjb_km',
    'rrup_km',
    'rx_km',
    'ry0_km',
    'fault_*_deg',
    'gc2_*_km',
  ],
  raw: true,
  labels: { wall: ['hanging', 'foot'], mechanism: ['NF', 'TF', 'SS', 'U'] },
  doubts: { 'swapped-coordinates': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      gc2: {
        type: 'boolean',
        default: true,
        earlier: false,
        description: 'Also the generalized coordinates of Spudich and Chiou (2015), which follow a bent rupture.',
      },
    },
  },
  create: () => ({
    recording(given, { options }) {
      const { event = {}, station } = given;
      const { rupture = [] } = event;
      const mechanism = event.mechanism ?? styleOfFaulting(rupture);
      const recording = attach(given, { labels: mechanism && { mechanism } });
      const without = (cause: string) => attach(recording, { warn: { 'no-distances': `no distances: ${cause}` } });

      const [site, epicentre] = [pointOf(station), pointOf(event)];
      const source = epicentre ?? rupture.at(0);
      if (!site) return without(`station ${station.code} has no coordinates (latitude and longitude)`);
      if (Math.abs(site.latitude_deg) > 90)
        return without(`the station's latitude is ${site.latitude_deg}; are its latitude and longitude swapped?`);
      if (!source) return without('neither the headers nor an event file (--event) say where the earthquake was');
      return [
        epicentre ? fromEpicentre(epicentre, event.depth_km, site) : {},
        rupture.length > 0 ? fromRupture(rupture, site) : {},
        rupture.length > 0 && options.gc2 ? generalized(rupture, site) : {},
        { warn: { 'swapped-coordinates': swapWarning(source, site) } },
      ].reduce(attach, recording);
    },
  }),
});

function fromEpicentre(epicentre: Point, depth_km: number | undefined, site: Point): Attachment {
  const { distance_km, azimuth_deg } = distanceAndAzimuth(site, epicentre);
  return {
    measures: {
      repi_km: [distance_km, 'km'],
      rhyp_km: [depth_km === undefined ? undefined : Math.hypot(distance_km, depth_km), 'km'],
      epi_azimuth_deg: [azimuth_deg, 'deg'],
    },
  };
}

function fromRupture(rupture: readonly RuptureSegment[], site: Point): Attachment {
  const { rjb_km, rrup_km, rx_km, ry0_km } = ruptureDistances(rupture, site);
  const { strike_deg, dip_deg } = nearestSegment(rupture, site);
  return {
    measures: {
      rjb_km: [rjb_km, 'km'],
      rrup_km: [rrup_km, 'km'],
      rx_km: [rx_km, 'km'],
      ry0_km: [ry0_km, 'km'],
      fault_strike_deg: [strike_deg, 'deg'],
      fault_dip_deg: [dip_deg, 'deg'],
    },
    // Neither side of a vertical fault hangs over the other.
    labels: dip_deg < 90 ? { wall: rx_km >= 0 ? 'hanging' : 'foot' } : {},
  };
}

function generalized(rupture: readonly RuptureSegment[], site: Point): Attachment {
  const { u_km, t_km, ry_km, ry0_km } = gc2(rupture, site);
  return {
    measures: {
      gc2_u_km: [u_km, 'km'],
      gc2_t_km: [t_km, 'km'],
      gc2_rx_km: [t_km, 'km'],
      gc2_ry_km: [ry_km, 'km'],
      gc2_ry0_km: [ry0_km, 'km'],
    },
  };
}

function swapWarning(source: Point, site: Point): string | undefined {
  const [as_given_km, swapped_km] = [source, swapped(source)].map((to) => distanceAndAzimuth(site, to).distance_km);
  if (as_given_km < FAR_KM || as_given_km < TIMES_NEARER * swapped_km) return undefined;
  return `latitude and longitude seem swapped, in the event or in the station: they are ${Math.round(as_given_km)} km apart, and would be ${Math.round(swapped_km)} km`;
}
