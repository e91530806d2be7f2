import type { Component, Findings, Outcome } from '../../../core/api.js';
import { rowsOf, withMotion, type Row } from '../../../toolkit/index.js';
import { accelerationOf, captionsOf, curveName, directionOf, samplesOf, windowOf } from '../charts/display.js';
import { rawIntegrals, type RawIntegrals } from '../charts/raw-integrals.js';
import type { ChannelView, FindingsView, Motion, RecordingView, Result, SpectrumView } from './data.js';
import { doubtsOf } from './doubts.js';
import { sketchedFourier } from './fourier.js';
import { lineOf, pointsOf, spectrumView } from './pack.js';
import { trailView } from './trail.js';

const NOTHING: FindingsView = { measures: {}, labels: {}, warnings: [], spectra: {} };

/** All that the page shows of one recording. An acceleration keeps about `points` points; smoother traces, fewer. */
export function viewOf(outcome: Outcome, points: number): RecordingView {
  const rows = rowsOf(outcome);
  const channels = [...new Set(rows.map(({ channel }) => channel))];
  return {
    id: outcome.input.id,
    facts: captionsOf(outcome.branches[0].recording, outcome.input.components.at(0)),
    doubts: doubtsOf(outcome),
    branches: outcome.branches.map(({ name, recording }) => ({ name, ...findingsView(recording) })),
    channels: channels.map((channel) =>
      channelView(
        outcome.input.components.find((component) => component.channel === channel),
        rows.filter((row) => row.channel === channel),
        points,
      ),
    ),
    trail: trailView(outcome.trail),
  };
}

function channelView(input: Component | undefined, rows: readonly Row[], points: number): ChannelView {
  const components = rows.flatMap(({ component }) => component ?? []);
  const filtered = components.find(({ measures }) => measures.highpass_hz);
  const acc = input && accelerationOf(input);
  const raw = input && acc && { ...input, acc };
  const integrals = raw && rawIntegrals(raw, components);
  const described = input ?? components.at(0);
  const motionOf = (
    { acc, dt_s }: Component,
    start_s: number,
    { vel, dis, from_s }: Omit<RawIntegrals, 'onVelocity'>,
  ): Motion => ({
    acc: lineOf(acc, start_s, dt_s, points),
    vel: vel && lineOf(vel, from_s, dt_s, points / 2),
    dis: dis && lineOf(dis, from_s, dt_s, points / 4),
  });
  const resultOf = ({ branch, status, reason, component }: Row): Result => {
    if (!component) return { ...NOTHING, branch, status, reason, offset_s: 0, curves: [] };
    const { offset_s, curves = {} } = component;
    const found = findingsView(component);
    const fas = found.spectra.fas ?? fourierView(component);
    return {
      ...found,
      ...motionOf(component, offset_s, { ...withMotion(component), from_s: offset_s }),
      spectra: { ...found.spectra, ...(fas && { fas }) },
      branch,
      status,
      reason,
      offset_s,
      window_s: windowOf(component),
      curves: Object.entries(curves).map(([key, curve]) => {
        const values = curve.role === 'baseline' && integrals ? integrals.onVelocity(curve, component) : curve.values;
        return { name: curveName(key), role: curve.role, ...pointsOf(curve.times_s, values) };
      }),
    };
  };
  return {
    channel: rows[0].channel,
    direction: described ? directionOf(described) : '',
    raw: raw && integrals ? motionOf(raw, 0, integrals) : {},
    rawFas: raw && (filtered || components.length < rows.length) ? fourierView(raw, filtered) : undefined,
    span_s: input && (input.acc.length - 1) * input.dt_s,
    results: rows.map(resultOf),
  };
}

function fourierView({ acc, dt_s }: Component, within?: Component): SpectrumView | undefined {
  const spectrum = sketchedFourier(within ? acc.subarray(...samplesOf(within, dt_s)) : acc, dt_s);
  return spectrum && spectrumView(spectrum);
}

function findingsView({ measures, labels, warnings, spectra }: Findings): FindingsView {
  return {
    measures: Object.fromEntries(Object.entries(measures).map(([name, { value }]) => [name, value])),
    labels,
    warnings,
    spectra: Object.fromEntries(Object.entries(spectra).map(([name, spectrum]) => [name, spectrumView(spectrum)])),
  };
}
