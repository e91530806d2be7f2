import {
  horizontals,
  isVertical,
  type EventFinding,
  type Findings,
  type Grade,
  type Outcome,
} from '../../../core/api.js';
import { findingsFor, lowered, rowsOf, type Cell } from '../../../toolkit/index.js';

export type Cells = Readonly<Record<string, Cell>>;

/** What the study's tables need of one recording, as plain JSON. */
export interface Digest {
  /** The record, its event and its site. */
  readonly about: Cells;
  readonly branches: readonly BranchDigest[];
}

export interface BranchDigest {
  readonly name: string;
  /** Measures and labels of the whole recording, with the warnings and the grade of its horizontals. */
  readonly cells: Cells;
  readonly rows: readonly RowDigest[];
}

export interface RowDigest {
  /** `channel`, `status` and `reason`, with the component's measures and labels. */
  readonly cells: Cells;
  /** What statistics are grouped by: `horizontal`, `vertical`, or a derived channel. Missing if it was dropped. */
  readonly direction?: string;
  /** By period in s. */
  readonly sd_cm: Readonly<Record<string, number>>;
}

export const numberIn = (cells: Cells, name: string): number => (typeof cells[name] === 'number' ? cells[name] : NaN);

export function aboutOf({ input: { id, event, station } }: Outcome): Cells {
  return {
    record: id,
    event_id: event?.id,
    magnitude: event?.magnitude,
    mechanism: event?.mechanism,
    network: station.network,
    station: station.code,
    location: station.location,
    latitude: station.latitude_deg,
    longitude: station.longitude_deg,
    vs30_m_s: station.vs30_m_s,
    ec8_class: station.ec8_class ?? groundType(station.vs30_m_s),
  };
}

/** Eurocode 8. Type E cannot be told from Vs30. */
function groundType(vs30_m_s = 0): string | undefined {
  return ['A', 'B', 'C', 'D'][[800, 360, 180, Number.MIN_VALUE].findIndex((least) => vs30_m_s >= least)];
}

/** Those of the measures and labels that are wanted and there. */
export function cellsOf({ measures, labels }: Findings, names: readonly string[]): Cells {
  return Object.fromEntries(
    names.map((name) => [name, measures[name]?.value ?? labels[name]]).filter(([, cell]) => cell !== undefined),
  ) as Cells;
}

export const PLACE = ['repi_km', 'rhyp_km', 'rjb_km', 'rrup_km', 'rx_km', 'ry0_km', 'wall'];
export const OFFSET = ['pd_east_cm', 'pd_north_cm', 'pd_up_cm', 'rotd50_pd_cm', 'rotd100_pd_cm', 'pd_azimuth_deg'];
export const PULSE = ['pulse_class', 'pulse_tp_s', 'pulse_azimuth_deg'];
export const PD = ['pd_cm', 'pd_low_cm', 'pd_high_cm', 'offset'];
export const MOTION = ['pga_cm_s2', 'pgv_cm_s', 'pgd_cm', ...PD, 'offset_reason', 'pd_spread_cm', 'highpass_hz'];
export const FLING = ['tf_s', 'fling_onset_s', 'fling_misfit', 'fling_fit', 'baker_class', 'baker_tp_s'];
export const SOURCE = ['epi_azimuth_deg', 'fault_strike_deg', 'fault_dip_deg', 'mean_slip_cm'];
const MODEL = ['mechanism', 'offset_model', 'predicted_horizontal_cm', 'horizontal_residual_ln'];
const RESIDUAL = ['predicted_pd_cm', 'pd_residual_ln', 'pd_sense'];

const warningsOf = (...owners: Findings[]) => [...new Set(owners.flatMap(({ warnings }) => warnings))].join(' | ');

/** Nothing where the engine gives no grade. */
function gradeCells(...parts: readonly Pick<Findings, 'grade' | 'doubts'>[]): Cells {
  const { grade, doubts = [] } = lowered(...parts);
  return grade ? { grade, doubts: doubts.join(' ') } : {};
}

export function digestOf(outcome: Outcome): Digest {
  const rows = rowsOf(outcome);
  return {
    about: aboutOf(outcome),
    branches: outcome.branches.map(({ name, recording }) => ({
      name,
      cells: {
        ...cellsOf(recording, [...PLACE, ...SOURCE, ...OFFSET, ...PULSE, ...MODEL]),
        warnings: warningsOf(recording, ...horizontals(recording)),
        ...gradeCells(...(horizontals(recording).length > 0 ? horizontals(recording) : [recording])),
      },
      rows: rows
        .filter(({ branch }) => branch === name)
        .map(({ channel, status, reason, component, ...row }): RowDigest => {
          if (!component)
            return {
              cells: { channel, status, reason, warnings: warningsOf(recording), ...gradeCells(row) },
              sd_cm: {},
            };
          const { abscissae = [], values = [] } = component.spectra.sd ?? {};
          return {
            cells: {
              channel,
              status,
              ...cellsOf(component, [...MOTION, ...FLING, ...RESIDUAL]),
              warnings: warningsOf(recording, component),
              ...gradeCells(row),
            },
            direction: component.derived ? channel : isVertical(component) ? 'vertical' : 'horizontal',
            sd_cm: Object.fromEntries(Array.from(abscissae, (period_s, k) => [period_s, values[k]])),
          };
        }),
    })),
  };
}

/** With the grades and warnings that event stages have given its recording. */
export function withFindings({ about, branches }: Digest, findings: readonly EventFinding[]): Digest {
  const amended = (cells: Cells, branch: string, rows: readonly RowDigest[]): Cells => {
    const found = rows.flatMap((row) => findingsFor(findings, branch, String(row.cells.channel)));
    const listIn = (cell: Cell, separator: string) => (cell ? String(cell).split(separator) : []);
    const warnings = new Set([...listIn(cells.warnings, ' | '), ...found.flatMap((one) => one.warnings)]);
    const own = { grade: cells.grade as Grade | undefined, doubts: listIn(cells.doubts, ' ') };
    return found.length > 0 ? { ...cells, warnings: [...warnings].join(' | '), ...gradeCells(own, ...found) } : cells;
  };
  return {
    about,
    branches: branches.map(({ name, cells, rows }) => ({
      name,
      cells: amended(
        cells,
        name,
        rows.filter(({ direction }) => direction === 'horizontal'),
      ),
      rows: rows.map((row) => (row.direction ? { ...row, cells: amended(row.cells, name, [row]) } : row)),
    })),
  };
}

/** Without the components that must not be used, nor the horizontal offset if one of them has a part in it. */
export function withoutBad({ about, branches }: Digest): Digest {
  return {
    about,
    branches: branches.map(({ name, cells, rows }) => ({
      name,
      cells: cells.grade === 'bad' ? { ...cells, rotd100_pd_cm: undefined } : cells,
      rows: rows.filter((row) => row.cells.grade !== 'bad'),
    })),
  };
}

/** Every period that any spectrum has, rising. */
export function periodsIn(digests: Iterable<Digest>): number[] {
  const periods = new Set<string>();
  for (const { branches } of digests)
    for (const { sd_cm } of branches.flatMap(({ rows }) => rows))
      for (const period of Object.keys(sd_cm)) periods.add(period);
  return Array.from(periods, Number).sort((a, b) => a - b);
}
