import { changes, numbered, paired } from '../archive/differences.js';
import { toJson } from '../core/json.js';
import { warningCodes } from '../core/model/components.js';
import type { Branch, Component, Findings, Recording } from '../core/model/recording.js';
import { formatTime } from '../core/model/time.js';
import type { EventFinding, EventTrail } from '../core/plugins/event-stage.js';
import type { Digests } from '../core/trail/digest.js';
import type { Outcome } from '../core/trail/outcome.js';
import type { TrailComponent, TrailStep } from '../core/trail/trail.js';

const byKey = <T>(record: Readonly<Record<string, T>> = {}) => new Map(Object.entries(record));

/**
 * Compares results. With a tolerance, numbers may differ by that share of their size, or of their trace's peak. By
 * `codes`, the wording of warnings and reasons has no say.
 */
export class Comparison {
  constructor(
    private readonly tolerance = 0,
    private readonly by: 'text' | 'codes' = 'text',
  ) {}

  outcomes(a: Outcome, b: Outcome): string[] {
    const branches = (outcome: Outcome) => new Map(outcome.branches.map((branch) => [branch.name, branch]));
    return paired('branch', branches(a), branches(b), (where, left, right) => this.branches(where, left, right));
  }

  recordings(where: string, a: Recording, b: Recording): string[] {
    const components = (recording: Recording) =>
      new Map(recording.components.map((component) => [component.channel, component]));
    return [
      ...paired(`${where},`, components(a), components(b), (place, left, right) => this.components(place, left, right)),
      ...this.findings(where, a, b),
      ...this.values(`${where}, station`, a.station, b.station),
      ...this.values(`${where}, event`, a.event, b.event),
    ];
  }

  /** What the steps were given and what they found, in the order they ran. */
  steps(a: readonly TrailStep[], b: readonly TrailStep[]): string[] {
    const named = (steps: readonly TrailStep[]) =>
      numbered(steps.map((step) => ({ ...step, id: [step.branch || [], step.id].flat().join('/') })));
    return paired('step', named(a), named(b), (where, left, right) => {
      const facts = ({ plugin, version, skipped }: TrailStep) => ({ plugin, version, skipped: this.worded(skipped) });
      const fate = ({ options, status, reason, skipped }: TrailComponent) => ({
        options,
        status,
        reason: this.worded(reason),
        skipped: this.worded(skipped),
      });
      return [
        ...changes(where, left.options, right.options),
        ...changes(where, facts(left), facts(right)),
        ...changes(`${where}, who chose`, left.origins, right.origins),
        ...this.values(where, left.decided, right.decided),
        ...paired(`${where},`, byKey(left.components), byKey(right.components), (place, x, y) => [
          ...this.values(place, x.decided, y.decided),
          ...changes(place, fate(x), fate(y)),
        ]),
        ...(this.tolerance === 0 && left.digest !== right.digest ? [`${where}: the samples after it differ`] : []),
      ];
    });
  }

  /** What the event stages were given and what they found of one earthquake. */
  events(a: EventTrail, b: EventTrail): string[] {
    const named = ({ steps }: EventTrail) => new Map(steps.map((step) => [step.plugin, step]));
    const placed = (findings: readonly EventFinding[]) =>
      numbered(
        findings.map((one) => ({ ...one, spectra: {}, id: [one.record, one.branch, one.channel].join(' ').trim() })),
      );
    return paired('event stage', named(a), named(b), (where, left, right) => [
      ...changes(where, { version: left.version, ...left.options }, { version: right.version, ...right.options }),
      ...paired(`${where},`, byKey(left.members), byKey(right.members), (place, x, y) =>
        x === y || this.tolerance > 0 ? [] : [`${place}: its summary differs`],
      ),
      ...this.values(where, left.decided, right.decided),
      ...paired(`${where},`, placed(left.findings), placed(right.findings), (place, x, y) =>
        this.findings(place, x, y),
      ),
    ]);
  }

  private worded(text?: string): string | undefined {
    return this.by === 'text' ? text : text && 'given';
  }

  private branches(where: string, a: Branch, b: Branch): string[] {
    const fates = ({ dropped }: Branch) =>
      Object.fromEntries(
        dropped.map(({ channel, status, reason }) => [channel, this.by === 'text' ? `${status} (${reason})` : status]),
      );
    return [...changes(where, fates(a), fates(b)), ...this.recordings(where, a.recording, b.recording)];
  }

  private components(where: string, a: Component, b: Component): string[] {
    const facts = ({
      start_ns,
      dt_s,
      azimuth_deg,
      dip_deg,
      method,
      manual = false,
      derived = false,
      offset_s,
      pads,
    }: Component) => ({
      start: start_ns === undefined ? undefined : formatTime(start_ns),
      dt_s,
      azimuth_deg,
      dip_deg,
      method,
      manual,
      derived,
      offset_s,
      pads,
    });
    return [
      ...(['acc', 'vel', 'dis'] as const).flatMap((name) => this.arrays(`${where}, ${name}`, a[name], b[name])),
      ...this.values(where, facts(a), facts(b)),
      ...this.findings(where, a, b),
      ...paired(`${where}, curve`, byKey(a.curves), byKey(b.curves), (place, x, y) =>
        this.arrays(place, x.values, y.values),
      ),
    ];
  }

  private findings(where: string, a: Findings, b: Findings): string[] {
    const facts = (found: Findings) => ({
      ...Object.fromEntries(Object.entries(found.measures).map(([name, { value }]) => [name, value])),
      ...found.labels,
      grade: found.grade,
      doubts: found.doubts,
      warnings: this.by === 'text' ? found.warnings : warningCodes(found),
    });
    const units = ({ measures }: Findings, other: Findings) =>
      Object.fromEntries(
        Object.entries(measures).map(([name, { unit }]) => [name, other.measures[name] ? unit : undefined]),
      );
    return [
      ...this.values(where, facts(a), facts(b)),
      ...changes(`${where}, unit`, units(a, b), units(b, a)),
      ...paired(`${where}, spectrum`, byKey(a.spectra), byKey(b.spectra), (place, x, y) => [
        ...this.arrays(`${place}, ${x.axis}`, x.abscissae, y.abscissae),
        ...this.arrays(place, x.values, y.values),
        ...changes(place, { damping: x.damping, unit: x.unit }, { damping: y.damping, unit: y.unit }),
      ]),
    ];
  }

  private arrays(where: string, a?: Float64Array, b?: Float64Array): string[] {
    if (!a || !b) return a === b ? [] : [`${where}: ${a ? 'removed' : 'added'}`];
    if (a.length !== b.length) return [`${where}: length: ${a.length} -> ${b.length}`];
    const slack = this.tolerance * a.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
    let [first, count] = [-1, 0];
    for (let i = 0; i < a.length; i++) {
      if (Object.is(a[i], b[i]) || Math.abs(a[i] - b[i]) <= slack) continue;
      if (count++ === 0) first = i;
    }
    return count === 0
      ? []
      : [`${where}: ${count} of ${a.length} values differ, first at index ${first}: ${a[first]} -> ${b[first]}`];
  }

  private values(where: string, a: object = {}, b: object = {}): string[] {
    const [left, right] = [a, b] as Record<string, unknown>[];
    const unlike = (record: object) =>
      Object.fromEntries(Object.entries(record).filter(([key]) => !this.alike(left[key], right[key])));
    return changes(where, unlike(a), unlike(b));
  }

  private alike(a: unknown, b: unknown): boolean {
    // A number that should be zero has no size to compare with; 1e-3 of a unit stands in.
    if (typeof a === 'number' && typeof b === 'number')
      return Math.abs(a - b) <= this.tolerance * Math.max(Math.abs(a), 1e-3);
    if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return toJson(a) === toJson(b);
    const [left, right] = [a, b] as Record<string, unknown>[];
    return Object.keys({ ...a, ...b }).every((key) => this.alike(left[key], right[key]));
  }
}

/** The parts whose digests differ. */
export function digestDifferences(a: Digests, b: Digests): string[] {
  const parts = (where: string, x: object, y: object) =>
    paired(`${where},`, byKey({ ...x }), byKey({ ...y }), (place, left, right) =>
      left === right ? [] : [`${place}: its digest is not the one in the trail`],
    );
  return [...parts('input', a.input, b.input), ...paired('branch', byKey(a.branches), byKey(b.branches), parts)];
}
