// What the event stages of this family know of a sensor and its channels.
import {
  isVertical,
  worstGrade,
  type Component,
  type EventContext,
  type EventFinding,
  type EventMember,
  type Grade,
  type Outcome,
  type Station,
} from '../../core/api.js';
import { findingsFor } from '../../toolkit/index.js';

export interface Channel {
  readonly channel: string;
  readonly isVertical: boolean;
  readonly grade?: Grade;
}

/** One recording, as plain JSON. `Of` is what a stage takes of each recorded channel. */
export interface SensorSummary<Of> {
  readonly station: Omit<Station, 'name' | 'credit' | 'vs30_m_s' | 'ec8_class'>;
  readonly branches: readonly {
    readonly name: string;
    readonly channels: readonly (Channel & Of)[];
    /** Such as FN and FP, which are made of the horizontals. */
    readonly derived: readonly string[];
  }[];
}

/** One recording in one branch. */
export type Sensor<S extends SensorSummary<unknown>> = Omit<S, 'branches'> &
  S['branches'][number] & { readonly id: string };

export function sensorSummary<Of>({ input, branches }: Outcome, take: (one: Component) => Of): SensorSummary<Of> {
  const { station } = branches[0]?.recording ?? input;
  const { network, code, location, sensor, latitude_deg, longitude_deg, elevation_m, depth_m, housing, floor } =
    station;
  return {
    station: { network, code, location, sensor, latitude_deg, longitude_deg, elevation_m, depth_m, housing, floor },
    branches: branches.map(({ name, recording: { components } }) => ({
      name,
      channels: components
        .filter(({ derived }) => !derived)
        .map((one) => ({ channel: one.channel, isVertical: isVertical(one), grade: one.grade, ...take(one) })),
      derived: components.filter(({ derived }) => derived).map(({ channel }) => channel),
    })),
  };
}

/** The sensors that came through each branch, with their grades lowered by what earlier event stages found. */
export function byBranch<S extends SensorSummary<unknown>>(
  members: readonly EventMember<S>[],
  earlier: readonly EventFinding[],
): Sensor<S>[][] {
  const found = grouped(earlier, ({ record }) => record);
  const sensors = members.flatMap(({ id, summary: { branches, ...about } }) =>
    branches.map((branch) => {
      const channels = branch.channels.map((one) => {
        const own = findingsFor(found.get(id) ?? [], branch.name, one.channel);
        return { ...one, grade: worstGrade([one, ...own].map(({ grade }) => grade)) };
      });
      return { ...about, ...branch, channels, id } as Sensor<S>;
    }),
  );
  const left = sensors.filter(({ channels }) => channels.length > 0);
  return [...grouped(left, ({ name }) => name).values()];
}

/** Warns of channels. What is made of the horizontals shares their doubts. */
export function doubt(
  { add }: Pick<EventContext<unknown>, 'add'>,
  { id: record, name: branch, derived }: Sensor<SensorSummary<unknown>>,
  code: string,
  doubted: readonly (readonly [Channel, text: string])[],
): void {
  for (const [one, text] of doubted) {
    add({ record, branch, channel: one.channel }, { warn: { [code]: text } });
    for (const channel of one.isVertical ? [] : derived)
      add({ record, branch, channel }, { warn: { [code]: `${one.channel}: ${text}` } });
  }
}

export const isInStructure = ({ housing }: Pick<Station, 'housing'>): boolean =>
  housing === 'building' || housing === 'structure';

/** Infinite in a borehole of unknown depth. Formats that cannot leave a depth out write 0. */
export const depthOf = ({ depth_m, housing }: Pick<Station, 'depth_m' | 'housing'>): number =>
  depth_m || (housing === 'borehole' ? Infinity : 0);

export function grouped<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** NaN of nothing. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A ratio, given by its logarithm, in words. */
export function inWords(ratio_log10: number): string {
  return `${Number((10 ** Math.abs(ratio_log10)).toPrecision(2))} times ${ratio_log10 > 0 ? 'stronger' : 'weaker'}`;
}
