import { messageOf } from '../core/errors.js';
import type { Component } from '../core/model/recording.js';
import { formatTime } from '../core/model/time.js';
import { parseUnit } from '../core/model/units.js';
import type { Wiring } from '../core/plugins/container.js';
import type { Trace } from '../core/plugins/reader.js';
import { toComponent } from './component.js';
import { epochFinder } from './epochs.js';
import { Library, labelOf } from './library.js';
import { quantityOf, scan, type FileNote } from './scan.js';

export interface Inspected {
  readonly file: string;
  readonly format: string;
  readonly network: string;
  readonly station: string;
  readonly location: string;
  readonly channel: string;
  readonly start: string | null;
  readonly samples: number;
  /** Null for uneven samples. */
  readonly dt_s: number | null;
  readonly azimuth_deg: number | null;
  readonly dip_deg: number | null;
  readonly quantity: string;
  readonly unit: string | null;
  readonly history: string;
  /** Of the samples as they stand. */
  readonly peak_cm_s2: number | null;
  /** With the mean removed. */
  readonly pga_cm_s2: number | null;
  readonly warnings: readonly string[];
}

/** Every trace in the inputs, used or not. */
export async function inspect(
  inputs: readonly string[],
  wiring: Wiring,
): Promise<{ traces: Inspected[]; skipped: FileNote[]; unreadable: FileNote[] }> {
  const library = new Library(wiring);
  const { entries, epochs, skipped, unreadable } = await scan(inputs, library);
  const epochsOf = epochFinder(epochs);
  const { read } = wiring.pipeline.definition;
  const traces: Inspected[] = [];
  for (const entry of entries) {
    try {
      const { reader, contents } = await library.open(entry.address);
      const trace = contents?.traces?.[entry.index];
      if (!trace || !reader) throw new Error('the file changed while it was read');
      if (contents.traces?.some((other) => accompanies(trace, other))) continue;
      const channel = epochsOf(entry).map(({ value }) => value);
      const hasUnit = trace.unit ?? (entry.quantity === 'acceleration' ? read.units : undefined);
      // As stored: uneven samples stay as they are, and a trace without a unit or a step is still worth listing.
      const stored = { ...trace, times_s: undefined, dt_s: trace.dt_s ?? 1, unit: hasUnit ? trace.unit : 'counts' };
      const component = await toComponent(stored, channel, read);
      const { network, station, location } = trace;
      traces.push({
        file: labelOf(entry.address),
        format: reader.name,
        network,
        station,
        location,
        channel: trace.channel,
        start: trace.start_ns === undefined ? null : formatTime(trace.start_ns),
        samples: trace.count - (trace.missing ?? 0),
        dt_s: trace.times_s ? null : (trace.dt_s ?? read.dt_s ?? null),
        azimuth_deg: component.azimuth_deg ?? null,
        dip_deg: component.dip_deg ?? null,
        quantity: entry.quantity,
        unit: hasUnit ?? (component.response ? 'counts' : null),
        history: trace.history,
        ...peaksOf(component.acc, entry.quantity === 'acceleration' ? scaleOf(component) : NaN),
        warnings: component.warnings,
      });
    } catch (error) {
      unreadable.push({ address: entry.address, reason: messageOf(error) });
    }
  }
  return { traces, skipped, unreadable };
}

/** Velocity and displacement that share a file with their acceleration are part of that component. */
function accompanies(trace: Trace, other: Trace): boolean {
  const codes = ['channel', 'station', 'network', 'location', 'start_ns'] as const;
  return (
    codes.every((code) => trace[code] === other[code]) &&
    quantityOf(trace) !== 'acceleration' &&
    quantityOf(other) === 'acceleration'
  );
}

/** cm/s² for one stored unit; counts go by the overall sensitivity. NaN if that is not known. */
function scaleOf({ uncalibrated, response }: Component): number {
  if (!uncalibrated) return 1;
  const unit = parseUnit(response?.input_unit ?? '');
  return response && unit?.quantity === 'acceleration' ? unit.factor / Math.abs(response.sensitivity) : NaN;
}

function peaksOf(samples: Float64Array, scale: number): Pick<Inspected, 'peak_cm_s2' | 'pga_cm_s2'> {
  const present = samples.filter(Number.isFinite);
  const peakAbout = (level: number) => {
    const peak = present.reduce((most, sample) => Math.max(most, Math.abs(sample - level)), -Infinity) * scale;
    return Number.isFinite(peak) ? peak : null;
  };
  return {
    peak_cm_s2: peakAbout(0),
    pga_cm_s2: peakAbout(present.reduce((sum, sample) => sum + sample, 0) / present.length),
  };
}
