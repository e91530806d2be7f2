import { horizontals, isVertical, type Branch, type Component, type Recording } from '../../../core/api.js';
import { pointOf, type Point } from '../../../signal/index.js';
import { faultCorners } from '../../../toolkit/index.js';
import type { Place, Points, StudyRow } from './data.js';
import { pointsOf } from './pack.js';

const OFFSET = /^pd_(east|north|up)_cm$/;
const STUDIED = /^(pd|predicted)_.*_cm$|^r(jb|epi)_km$/;
const PEAKS = ['pga_cm_s2', 'pgv_cm_s', 'pgd_cm'];

const isFiltered = ({ components }: Recording) => components.some(({ method }) => method === 'P');
export const placeOf = ({ longitude_deg, latitude_deg }: Point): Place => [longitude_deg, latitude_deg];

/** Undefined unless a step has resolved the offset into east, north and up. */
export function studyRowOf(
  { branches }: { readonly branches: readonly Branch[] },
  eventId: string,
): StudyRow | undefined {
  const recordings = branches.map(({ recording }) => recording);
  const studied = recordings.find(({ measures }) => Object.keys(measures).some((name) => OFFSET.test(name)));
  if (!studied) return undefined;
  const { id, station, event } = studied;
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  const filtered = recordings.find(isFiltered);
  return {
    id,
    code: station.code,
    event: eventId,
    place: site && placeOf(site),
    epicentre: epicentre && placeOf(epicentre),
    fault: (event?.rupture ?? []).map((segment) => faultCorners(segment).map(placeOf)),
    branches: branches.map(({ name, recording }) => ({
      name,
      filtered: isFiltered(recording),
      measures: Object.fromEntries(
        Object.entries(recording.measures).flatMap(([key, { value }]) => (STUDIED.test(key) ? [[key, value]] : [])),
      ),
      peaks: Object.fromEntries(
        recording.components
          .filter(({ derived }) => !derived)
          .map(({ channel, measures }) => [channel, PEAKS.map((peak) => measures[peak]?.value ?? null)]),
      ),
      ratios:
        filtered && !isFiltered(recording)
          ? {
              horizontal: ratioOf(horizontals(recording), filtered),
              vertical: ratioOf(recording.components.filter(isVertical), filtered),
            }
          : {},
    })),
  };
}

/** The geometric mean, over the components, of their SD over the filtered one's. */
function ratioOf(components: readonly Component[], filtered: Recording): Points | undefined {
  const pairs = components.flatMap(({ channel, spectra: { sd } }) => {
    const other = filtered.components.find((component) => component.channel === channel)?.spectra.sd;
    return sd && other && sd.abscissae.every((period_s, i) => period_s === other.abscissae[i]) ? [[sd, other]] : [];
  });
  if (pairs.length === 0) return undefined;
  const { abscissae } = pairs[0][0];
  const product = (i: number) => pairs.reduce((all, [sd, other]) => (all * sd.values[i]) / other.values[i], 1);
  return pointsOf(
    abscissae,
    abscissae.map((_, i) => product(i) ** (1 / pairs.length)),
  );
}
