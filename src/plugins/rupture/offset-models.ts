import type { Attachment, OptionFile, Recording } from '../../core/api.js';
import { pointOf } from '../../signal/index.js';
import { lengthsIn, readTableBy } from '../../toolkit/index.js';
import type { Vector } from './directions.js';
import { slipsOf, staticOffset } from './okada.js';

/** Lengths are in cm. A model gives what it can. */
export interface Prediction extends Vector, Pick<Attachment, 'warn'> {
  readonly horizontal?: number;
  readonly slip?: number;
  readonly tf_s?: number;
}

/** Nearer to a rupture than this, a small error in its place moves a station to the other wall. */
const ON_THE_FAULT_KM = 0.1;

const lacking = (what: string): Prediction => ({ warn: { 'no-predicted-offset': `no predicted offset: ${what}` } });

export function okadaModel({ event, station, measures }: Recording, rigidity_gpa: number, poisson: number): Prediction {
  const [site, segments] = [pointOf(station), event?.rupture];
  if (!site || !segments?.length) return {};
  const slips = slipsOf(segments, event?.magnitude, rigidity_gpa);
  if (!slips) return lacking("Okada's model needs the magnitude, or the rupture's slip_cm");
  if (segments.some(({ rake_deg }) => rake_deg === undefined)) return lacking("Okada's model needs the rupture's rake");
  const rupture = segments.map((segment, i) => ({ ...segment, rake_deg: segment.rake_deg ?? 0, slip_cm: slips[i] }));
  const isOnFault = measures.rrup_km?.value < ON_THE_FAULT_KM;
  return {
    ...staticOffset(rupture, site, poisson),
    warn: {
      'on-fault-trace':
        isOnFault && "the station is on the fault's trace, where the predicted offset jumps from wall to wall",
    },
  };
}

/** UNVERIFIED: recalled from Burks and Baker (2016), and not checked against the paper. */
export function burksBakerModel(recording: Recording, distance: 'rrup' | 'rjb'): Prediction {
  const [magnitude, distance_km] = [recording.event?.magnitude, recording.measures[`${distance}_km`]?.value];
  if (magnitude === undefined || distance_km === undefined)
    return lacking(`burks-baker-2016 needs the magnitude, and ${distance}_km from the rupture and the step distances`);
  return {
    horizontal: Math.atan2(1, 0.3 * distance_km) * Math.exp(1.3 * magnitude - 5.1),
    warn: caveats('burks-baker-2016', recording, magnitude, [7, 8.3]),
  };
}

/** UNVERIFIED: recalled from Kamai et al. (2014), and not checked against the paper. */
export function kamaiModel(recording: Recording): Prediction {
  const magnitude = recording.event?.magnitude;
  if (magnitude === undefined) return lacking('kamai-2014 needs the magnitude');
  return {
    slip: Math.exp(1.15 * magnitude - 3.28),
    tf_s: Math.exp(1.16 * magnitude - 6.42),
    warn: {
      ...caveats('kamai-2014', recording, magnitude, [6, 8.2]),
      'partial-model':
        "kamai-2014 gives only the mean slip and Tf here: its equations for a site's offset are not implemented",
    },
  };
}

function caveats(
  model: string,
  { event, labels }: Recording,
  magnitude: number,
  [least, most]: number[],
): Attachment['warn'] {
  return {
    'unverified-model': `the coefficients of ${model} are unverified: they have not been checked against the paper`,
    'magnitude-out-of-range':
      (magnitude < least || magnitude > most) &&
      `magnitude ${magnitude} is outside the range of ${model}, ${least} to ${most}`,
    'mechanism-out-of-range':
      (labels.mechanism ?? event?.mechanism) === 'NF' && `normal faults are outside the range of ${model}`,
  };
}

/** A user's predictions. Of the rows for a station, the one that names more of its network and event wins. */
export function tableModel(file: OptionFile): (recording: Recording) => Prediction {
  const [table] = readTableBy(file, [['station']]);
  const lengthsOf = lengthsIn(table, file.name, ['east', 'north', 'up', 'horizontal']);
  const keyOf = (...codes: string[]) => JSON.stringify(codes).toUpperCase();
  const rows = new Map<string, Prediction>();
  for (const row of table.rows) {
    const [station, lengths] = [row.text('station'), lengthsOf(row)];
    const key = keyOf(station, row.text('network'), row.text('event_id'));
    if (!station) throw new Error(`${row.where}: the station is missing`);
    if (rows.has(key)) throw new Error(`${row.where}: station ${station} is there twice; add network or event_id`);
    if ((lengths.horizontal ?? 0) < 0) throw new Error(`${row.where}: horizontal is a length, and cannot be negative`);
    rows.set(key, lengths);
  }
  return ({ station: { code, network }, event }) =>
    [event?.id ?? '', '']
      .flatMap((id) => [keyOf(code, network, id), keyOf(code, '', id)])
      .map((key) => rows.get(key))
      .find(Boolean) ?? lacking(`${file.name} has no row for station ${code}`);
}
