import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { filesOfRecord } from '../../archive/catalogue/record-files.js';
import { recordRows, type Cells, type RecordRows } from '../../archive/catalogue/tables.js';
import { compareText } from '../../core/json.js';
import { csvLine } from '../../toolkit/text.js';
import type { Installation } from '../installation.js';
import { causeOf, versionIn, type Version } from './cause.js';
import type { Retired, Snapshot } from './snapshot.js';

export const KINDS_OF_CHANGE = ['added', 'withdrawn', 'superseded', 'samples', 'metadata'] as const;

/** What became of one recording. Each number is after less before, of the component that changed most. */
export interface Change {
  readonly record: string;
  readonly change: (typeof KINDS_OF_CHANGE)[number];
  readonly cause: string;
  readonly pga_change_cm_s2?: number;
  readonly pgv_change_cm_s?: number;
  /** Of the offset: the permanent displacement. */
  readonly pd_change_cm?: number;
  readonly superseded_by?: string;
}

const COLUMNS = [
  'record',
  'change',
  'cause',
  'pga_change_cm_s2',
  'pgv_change_cm_s',
  'pd_change_cm',
  'superseded_by',
] as const;

export function changesTable(changes: readonly Change[]): string {
  return [COLUMNS, ...changes.map((change) => COLUMNS.map((name) => change[name]))].map((row) => csvLine(row)).join('');
}

/** Such as "2 added, 1 withdrawn". */
export function tallyOf(changes: readonly Change[]): string {
  const counts = KINDS_OF_CHANGE.map((kind) => [changes.filter(({ change }) => change === kind).length, kind] as const);
  const words = { samples: 'with new samples', metadata: 'with new metadata' } as Record<string, string>;
  return (
    counts.flatMap(([count, kind]) => (count > 0 ? `${count} ${words[kind] ?? kind}` : [])).join(', ') || 'no change'
  );
}

/** One for each recording that differs, in order of id. Only those are opened. */
export async function changesBetween(
  before: Snapshot | undefined,
  after: Snapshot,
  installation: Installation,
): Promise<Change[]> {
  const byId = (retired: readonly Retired[] = []) => new Map(retired.map((one) => [one.record, one]));
  const [wasRetired, isRetired] = [byId(before?.retired), byId(after.retired)];
  const replaced = new Map(after.retired.map(({ record, superseded_by }) => [superseded_by, record]));
  const [changes, gone, successors] = [[] as Change[], [] as RecordRows[], new Map<string, RecordRows>()];
  for (const [was, is] of sideBySide(before ? recordRows(before.path) : [], recordRows(after.path))) {
    if (is && replaced.has(is.id)) successors.set(is.id, is);
    if (was && !is) gone.push(was);
    else if (is && !was) {
      const cause = wasRetired.has(is.id)
        ? 'published again'
        : replaced.has(is.id)
          ? `takes the place of ${replaced.get(is.id)}`
          : 'new recording';
      changes.push({ record: is.id, change: 'added', cause: before ? cause : 'first release' });
    } else if (before && was && is) {
      const [a, b] = [contentOf(before, was), contentOf(after, is)];
      if (isSame(a, b)) continue;
      const versions = [await versionIn(before.path, a, installation), await versionIn(after.path, b, installation)];
      changes.push(changeOf(is.id, versions[0], versions[1]));
    }
  }
  for (const { id: record, components } of gone) {
    // The successor may have been superseded in its turn.
    let last = isRetired.get(record);
    for (let hops = isRetired.size; hops > 0 && isRetired.get(last?.superseded_by ?? '')?.superseded_by; hops--)
      last = isRetired.get(last?.superseded_by ?? '');
    const { reason, superseded_by } = last ?? {};
    changes.push(
      superseded_by === undefined
        ? { record, change: 'withdrawn', cause: reason ?? 'no longer in the archive; no reason was recorded' }
        : {
            record,
            change: 'superseded',
            cause: `superseded by ${superseded_by}${reason ? `: ${reason}` : ''}`,
            ...shiftsOf(components, successors.get(superseded_by)?.components ?? []),
            superseded_by,
          },
    );
  }
  return changes.sort((a, b) => compareText(a.record, b.record));
}

export function changeOf(record: string, before: Version, after: Version): Change {
  const shifts = shiftsOf(before.rows.components, after.rows.components);
  const fates = ({ rows }: Version) => String(rows.components.map((row) => [row.branch, row.channel, row.status]));
  // Without a trail, only the tables can tell.
  const areSamplesNew =
    before.samples && after.samples
      ? before.samples !== after.samples
      : Object.values(shifts).some(Boolean) || fates(before) !== fates(after);
  return { record, change: areSamplesNew ? 'samples' : 'metadata', cause: causeOf(before, after), ...shifts };
}

function shiftsOf(before: readonly Cells[], after: readonly Cells[]) {
  const isOneBranch = [before, after].every((rows) => new Set(rows.map(({ branch }) => branch)).size === 1);
  const largest = (measure: string) => {
    const shifts = before.flatMap((was) => {
      const is = after.find(({ branch, channel }) => channel === was.channel && (isOneBranch || branch === was.branch));
      return is?.[measure] && was[measure] ? Number(is[measure]) - Number(was[measure]) : [];
    });
    const [shift] = shifts.sort((a, b) => Math.abs(b) - Math.abs(a));
    return shift === undefined ? undefined : Number(shift.toPrecision(7));
  };
  return {
    pga_change_cm_s2: largest('pga_cm_s2'),
    pgv_change_cm_s: largest('pgv_cm_s'),
    pd_change_cm: largest('pd_cm'),
  };
}

type Content = Pick<Version, 'rows' | 'files'>;

function contentOf({ path, digestOf }: Snapshot, rows: RecordRows): Content {
  const files = filesOfRecord(path, rows.id).filter((file) => existsSync(join(path, file)));
  return { rows, files: Object.fromEntries(files.map((file) => [file, digestOf(file)])) };
}

/** Event stages compare a record with its neighbours. Where its own files stand for it, only its grade counts of that. */
function isSame(a: Content, b: Content): boolean {
  const cells = ({ rows: { components, branches }, files }: Content) =>
    Object.keys(files).length > 0
      ? [files, ...components.map(({ grade, doubts }) => ({ grade, doubts }))]
      : [...components, ...branches];
  const [left, right] = [cells(a), cells(b)];
  const isLike = (x: Cells, y: Cells) => [x, y].every((row) => Object.keys(row).every((name) => x[name] === y[name]));
  return left.length === right.length && left.every((row, i) => isLike(row, right[i]));
}

/** Pairs two lists that are in order of id. */
function* sideBySide(a: Iterable<RecordRows>, b: Iterable<RecordRows>): Generator<[RecordRows?, RecordRows?]> {
  const left = a[Symbol.iterator]();
  let next = left.next();
  for (const right of b) {
    for (; !next.done && compareText(next.value.id, right.id) < 0; next = left.next()) yield [next.value, undefined];
    const isPair = !next.done && next.value.id === right.id;
    yield [isPair ? next.value : undefined, right];
    if (isPair) next = left.next();
  }
  for (; !next.done; next = left.next()) yield [next.value, undefined];
}
