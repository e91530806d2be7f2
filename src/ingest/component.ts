import { toJson } from '../core/json.js';
import { MAX_SAMPLES } from '../core/limits.js';
import { attach, NO_FINDINGS, orientationOf } from '../core/model/components.js';
import type { Component } from '../core/model/recording.js';
import type { ChannelEpoch, Response } from '../core/model/station.js';
import { ACCELERATION_UNITS, parseUnit } from '../core/model/units.js';
import type { ReadOptions } from '../core/pipeline/definition.js';
import type { Trace } from '../core/plugins/reader.js';
import { quantityOf } from './scan.js';

/** Converse and Brady (1992) interpolate digitised film to 200 samples/s. */
const EVEN_DT_S = 0.005;

/** A trace in the engine's units, with its channel's metadata. For velocity or displacement, `acc` holds those. */
export async function toComponent(
  trace: Trace,
  epochs: readonly ChannelEpoch[],
  read: ReadOptions,
): Promise<Component> {
  const response = trace.response ?? soleResponse(epochs);
  const { factor, uncalibrated, warning } = scaleOf(trace, response, read);
  const stored = await trace.samples();
  if (stored.length !== trace.count)
    throw new Error(`it holds ${stored.length} samples, but its header says ${trace.count}`);
  if (stored.length < 2) throw new Error(`it holds ${stored.length === 0 ? 'no samples' : 'only one sample'}`);

  const times_s = trace.times_s?.();
  const dt_s = times_s ? (read.dt_s ?? EVEN_DT_S) : (trace.dt_s ?? read.dt_s);
  if (dt_s === undefined) throw new Error('it does not state its time step; give it in seconds with --dt');
  if (!(dt_s > 0 && dt_s < Infinity)) throw new Error(`its time step is ${dt_s} s; expected a number above 0`);
  const even = times_s ? interpolate(times_s, stored, dt_s) : stored;
  const warnings = [
    ...(trace.warnings ?? []),
    warning,
    times_s && `uneven samples were interpolated linearly to a step of ${dt_s} s`,
  ];

  const orientations = [trace, ...epochs, orientationOf(trace.channel)];
  const component: Component = {
    ...NO_FINDINGS,
    channel: trace.channel,
    azimuth_deg: orientations.find(({ azimuth_deg }) => azimuth_deg !== undefined)?.azimuth_deg,
    dip_deg: orientations.find(({ dip_deg }) => dip_deg !== undefined)?.dip_deg,
    start_ns: trace.start_ns,
    dt_s,
    offset_s: 0,
    acc: factor === 1 ? even : even.map((sample) => sample * factor),
    uncalibrated,
    response: uncalibrated ? response : undefined,
    instrument: [trace, ...epochs].find(({ instrument }) => instrument)?.instrument,
    history: trace.history,
    header: trace.header ?? {},
    labels: trace.labels ?? {},
    warnings: warnings.filter((text) => text !== undefined),
  };
  // Metadata from another file may say what the trace's own does not.
  const settled = epochs.some(({ dip_deg }) => dip_deg !== undefined) && { 'direction-unknown': undefined };
  return trace.warn ? attach(component, { warn: { ...trace.warn, ...settled } }) : component;
}

function soleResponse(epochs: readonly ChannelEpoch[]): Response | undefined {
  const responses = epochs.flatMap(({ response }) => response ?? []);
  const sensitivities = new Set(
    responses.map(({ sensitivity, input_unit }) => toJson([sensitivity.toPrecision(4), input_unit.toLowerCase()])),
  );
  if (sensitivities.size > 1)
    throw new Error(
      `the metadata give ${sensitivities.size} different responses for its time; keep only the right one among the inputs`,
    );
  return responses[0];
}

function scaleOf(
  trace: Trace,
  response: Response | undefined,
  { units }: ReadOptions,
): { factor: number; uncalibrated?: Component['uncalibrated']; warning?: string } {
  const quantity = quantityOf(trace);
  const stated = trace.unit ?? (response ? 'counts' : quantity === 'acceleration' ? units : undefined);
  if (stated === undefined) throw new Error(`its unit is unknown; give it with --units (${ACCELERATION_UNITS})`);
  if (/^counts?$/i.test(stated)) return { factor: 1, uncalibrated: 'counts' };
  const unit = parseUnit(stated);
  if (unit?.quantity !== quantity)
    throw new Error(
      `its unit "${stated}" is not a known unit of ${quantity}${quantity === 'acceleration' ? ` (${ACCELERATION_UNITS})` : ''}`,
    );
  const isOverruled = units !== undefined && quantity === 'acceleration' && parseUnit(units)?.factor !== unit.factor;
  return {
    factor: unit.factor,
    uncalibrated: quantity === 'velocity' ? 'cm/s' : undefined,
    warning: isOverruled ? `the file states ${stated}, so --units ${units} was not applied to it` : undefined,
  };
}

function interpolate(times_s: Float64Array, values: Float64Array, dt_s: number): Float64Array {
  const back = times_s.findIndex((time, i) => i > 0 && !(time >= times_s[i - 1]));
  if (back > 0) throw new Error(`its times run backwards at sample ${back}`);
  const count = Math.floor((times_s[times_s.length - 1] - times_s[0]) / dt_s + 1e-6) + 1;
  if (!(count <= MAX_SAMPLES))
    throw new Error(`at a step of ${dt_s} s it has ${count} samples, over the limit of 20 million for a component`);
  const even = new Float64Array(count);
  for (let i = 0, k = 0; i < count; i++) {
    const time = times_s[0] + i * dt_s;
    while (k < times_s.length - 2 && times_s[k + 1] <= time) k++;
    const width = times_s[k + 1] - times_s[k];
    even[i] = width > 0 ? values[k] + ((values[k + 1] - values[k]) * (time - times_s[k])) / width : values[k + 1];
  }
  return even;
}
