import { UsageError } from '../../core/errors.js';
import { nearest } from '../../core/text/suggest.js';
import type { TableRow } from '../../toolkit/table.js';
import { ratiosOf } from './factors.js';
import type { Flatfile } from './flatfile.js';
import type { Layout } from './layout.js';
import type { Candidate } from './search.js';
import type { Settings } from './settings.js';

/** What a set tells of a record. Nothing here is scaled. */
export interface Listed {
  readonly record: string;
  readonly branch: string;
  /** U, V or W, where one component is taken. */
  readonly axis?: string;
  readonly event_id: string;
  readonly network: string;
  readonly station: string;
  readonly magnitude?: number;
  readonly distance_km?: number;
  readonly vs30_m_s?: number;
  /** The size of the permanent displacement. */
  readonly offset_cm?: number;
  readonly grade: string;
  readonly doubts: string;
}

export interface PoolRecord extends Candidate {
  readonly listed: Listed;
  /** Of the components that are taken, by axis, to tell them in a volume. */
  readonly pgas_cm_s2: Readonly<Record<string, number | undefined>>;
  readonly isAnalog: boolean;
  /** 1 if it has an offset, and 2 if that has an interval. */
  readonly offsetDetail: number;
}

export interface Pool {
  /** In order of id. */
  readonly records: readonly PoolRecord[];
  /** How many rows were left out, by reason. */
  readonly leftOut: ReadonlyMap<string, number>;
  readonly notes: readonly string[];
}

/** An offset of this size, before scaling, makes a fling record. */
export const FLING_CM = 5;

/** The rows that may enter a set. `meets` tells those that meet the user's conditions. */
export function poolOf(
  file: Flatfile,
  layout: Layout,
  settings: Settings,
  damping: number | undefined,
  meets: (row: TableRow) => boolean,
): Pool {
  const branches = new Map<string, { records: PoolRecord[]; leftOut: Map<string, number> }>();
  const [ids, pulses, refused] = [new Set<string>(), new Set<string>(), new Map<string, string>()];
  for (const row of file.rows()) {
    const [id, branch] = [idOf(row), row.text('branch')];
    if (!branches.has(branch)) branches.set(branch, { records: [], leftOut: new Map() });
    const { records, leftOut } = branches.get(branch)!;
    ids.add(id);
    if (hasPulse(row)) pulses.add(id);
    const fault = settings.ban.includes(id) ? 'banned' : meets(row) ? faultOf(row, layout, settings) : 'not asked for';
    const taken = fault ? [] : layout.ways.flatMap((way) => recordOf(row, layout, way, settings) ?? []);
    records.push(...taken);
    if (taken.length > 0) checkDamping(row, damping);
    else {
      const reason = fault ?? 'without these spectra';
      leftOut.set(reason, (leftOut.get(reason) ?? 0) + 1);
      if (settings.pin.includes(id)) refused.set(id, reason);
    }
  }
  for (const id of [...settings.pin, ...settings.ban].filter((one) => !ids.has(one))) {
    const guess = nearest(id, [...ids].filter((one) => one.slice(0, 2) === id.slice(0, 2)).slice(0, 2000));
    throw new UsageError(`the pool has no record ${id}.${guess ? ` Did you mean ${guess}?` : ''}`);
  }
  const names = [...branches.keys()].sort();
  // Unless asked, the branch with the most usable records, and the most knowledge of their offsets.
  const worth = (name: string) => branches.get(name)!.records.reduce((sum, one) => sum + 1 + one.offsetDetail, 0);
  const name = settings.branch ?? names.toSorted((a, b) => worth(b) - worth(a))[0];
  if (names.length === 0) throw new UsageError('the pool has no rows');
  if (!branches.has(name))
    throw new UsageError(`the pool has no branch "${name}"; it has ${names.join(', ') || 'none'}`);
  const { records, leftOut } = branches.get(name)!;
  for (const id of settings.pin.filter((one) => !records.some(({ listed }) => listed.record === one)))
    throw new UsageError(`${id} is pinned, but is left out as ${refused.get(id) ?? 'of another branch'}`);
  const keyOf = ({ listed, values }: PoolRecord) => `${listed.record} ${listed.axis} ${values[0]}`;
  const isChosen = names.length > 1 && settings.branch === undefined;
  return {
    // A pulse is the recording's, whichever branch classified it.
    records: records
      .map((one) => ({ ...one, isPulse: pulses.has(one.listed.record) }))
      .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)),
    leftOut,
    notes: isChosen ? [`Of the branches ${names.join(', ')}, this set takes ${name}; --branch takes another.`] : [],
  };
}

export function idOf({ text }: TableRow): string {
  const parts = ['network_code', 'station_code', 'location_code', 'instrument_code', 'event_id'];
  return text('record') || parts.map(text).join('.');
}

const hasPulse = ({ text }: TableRow) => (text('pulse_class') || text('baker_class')) === 'pulse';

function checkDamping(row: TableRow, wanted: number | undefined): void {
  const found = row.number('spectra_damping') ?? 0.05;
  if (wanted !== undefined && Math.abs(found - wanted) > 1e-9)
    throw new UsageError(
      `${row.where}: the pool's spectra have ${100 * found}% damping, and the target has ${100 * wanted}%; the codes compare them at 5%`,
    );
}

function faultOf(row: TableRow, layout: Layout, { include, usable, periods_s }: Settings): string | undefined {
  if (row.text('grade').toLowerCase() === 'bad' && !include.includes('bad')) return 'graded bad';
  if (isInStructure(row) && !include.includes('buildings')) return 'in a building';
  if (/^(1|1[.,]0|true)$/i.test(row.text('late_triggered_flag_01')) && !include.includes('late'))
    return 'triggered late';
  const axes = layout.parts.flatMap(({ name }) => (name === 'vertical' ? ['W'] : ['U', 'V']));
  const corner_hz = Math.max(...axes.map((axis) => row.number(`${axis}_hp`) ?? 0));
  const longest_s = Math.min(usable / corner_hz, 1 / (row.number('lowest_usable_hz') ?? 0));
  return periods_s[1] > longest_s * (1 + 1e-9) ? `not usable at ${periods_s[1]} s` : undefined;
}

/** By ESM's words or its codes. Where the proximity is stated, it wins: a basement may be only close to a structure. */
function isInStructure({ text }: TableRow): boolean {
  if (/inside/i.test(text('proximity_code'))) return true;
  if (/free|close/i.test(text('proximity_code'))) return false;
  return /^(bui|dam|bri|his|structure)|(?<!small masonry )building/i.test(text('housing_code'));
}

function recordOf(
  row: TableRow,
  layout: Layout,
  way: Layout['ways'][number],
  { component, pin }: Settings,
): PoolRecord | undefined {
  const values = layout.valuesOf(row, way);
  if (!values) return undefined;
  // A copy, since a string cut from the file's text would keep all of that text alive.
  const text = (column: string) => structuredClone(row.text(column));
  const first = (...columns: string[]) => columns.map(row.number).find((value) => value !== undefined);
  const axis = component === 'single' ? way[0][0] : undefined;
  const axes = axis ? [axis] : component === 'all' ? ['U', 'V', 'W'] : ['U', 'V'];
  const offsets = axes.flatMap((one) => row.number(`${one}_pd`) ?? []);
  const listed = {
    ...{ record: structuredClone(idOf(row)), branch: text('branch'), axis },
    ...{ event_id: text('event_id'), network: text('network_code'), station: text('station_code') },
    magnitude: first('Mw', 'EMEC_Mw', 'magnitude', 'ML', 'Ms'),
    distance_km: first('epi_dist'),
    vs30_m_s: first('vs30_m_sec'),
    offset_cm: offsets.length > 0 ? Math.hypot(...offsets) : undefined,
    ...{ grade: text('grade'), doubts: text('doubts') },
  };
  // One earthquake can have two ids, and one site two sensors.
  const time = text('event_time');
  const earthquake = (/\d:\d\d/.test(time) && time) || listed.event_id || listed.record;
  return {
    ...ratiosOf(values, layout.shaped),
    listed,
    earthquake,
    recording: `${earthquake} ${listed.network} ${listed.station}`,
    isPulse: hasPulse(row),
    isFling: (listed.offset_cm ?? 0) >= FLING_CM,
    isPinned: pin.includes(listed.record),
    offsetDetail: ['pd', 'pd_low_cm'].filter((name) => row.text(`${axes[0]}_${name}`)).length,
    isAnalog: /^a/i.test(row.text('instrument_type_code')),
    pgas_cm_s2: Object.fromEntries(axes.map((one) => [one, row.number(`${one}_pga`)])),
  };
}
