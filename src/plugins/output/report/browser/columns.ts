import { GRADES, STATUSES, type TableRow } from '../data.js';
import { linkTo } from './address.js';
import { badge, h, type Child } from './dom.js';
import { nameAndUnit } from './words.js';

export interface Column {
  /** Names it in the address. */
  readonly key: string;
  readonly name: string;
  readonly unit?: string;
  readonly className?: string;
  value(row: TableRow): number | string | undefined;
  cell?(row: TableRow): Child;
}

const MOST_DOUBTS = 2;

export const RECORD: Column = {
  key: 'record',
  name: 'Record',
  className: 'record',
  value: ({ id }) => id,
  cell: ({ id, station }) => [h('a', { href: linkTo(id) }, id), station && h('small', {}, station)],
};

/** Those that are no measure or label. */
export const FACTS: readonly Column[] = [
  {
    key: 'status',
    name: 'Status',
    value: ({ status }) => STATUSES.indexOf(status),
    cell: ({ status, verdict }) => [badge(status), verdict && h('small', {}, verdict)],
  },
  {
    key: 'grade',
    name: 'Grade',
    value: ({ grade }) => grade && GRADES.indexOf(grade),
    cell: ({ grade, codes = [] }) => [grade && badge(grade), codes.map((code) => h('small', {}, code))],
  },
  {
    key: 'why',
    name: 'Why to look',
    className: 'reasons',
    value: ({ doubts }) => doubts.at(0),
    cell: ({ doubts }) => [
      doubts.slice(0, MOST_DOUBTS).map((doubt) => h('div', {}, doubt)),
      doubts.length > MOST_DOUBTS &&
        h('small', { title: doubts.join('\n') }, `and ${doubts.length - MOST_DOUBTS} more`),
    ],
  },
  { key: 'M', name: 'M', className: 'number', value: ({ magnitude }) => magnitude },
  { key: 'Repi', name: 'Repi', unit: 'km', className: 'number', value: ({ repi_km }) => repi_km },
  { key: 'Site', name: 'Site', value: ({ site }) => site },
];

export function columnOf(key: string, branch: string): Column {
  const [name, unit] = nameAndUnit(key);
  return (
    FACTS.find((fact) => fact.key === key) ?? {
      key,
      name,
      unit,
      className: 'number',
      value: ({ values }) => values[branch]?.[key],
    }
  );
}
