import type { Component, Findings, Outcome, Recording } from '../../../core/api.js';
import { rowsOf, withMotion, type Row } from '../../../toolkit/index.js';
import { clockedMeasures, earliestOf, spanOf, startOf } from '../charts/clock.js';
import { accelerationOf, captionsOf, curveName, directionOf, samplesOf, shiftOf } from '../charts/display.js';
import { rawIntegrals, type RawIntegrals } from '../charts/raw-integrals.js';
import type { ChannelView, FindingsView, Motion, RecordingView, Result, SpectrumView } from './data.js';
import { judgementOf } from './doubts.js';
import { sketchedFourier } from './fourier.js';
import { historyOf } from './history.js';
import { lineOf, pointsOf, spectrumView, type Detail } from './pack.js';
import { strongShaking } from './shaking.js';
import { trailView } from './trail.js';

const NOTHING: FindingsView = { measures: {}, labels: {}, warnings: [], spectra: {} };

/**
 * All that the page shows of one recording. Outside the strong shaking, an acceleration is thinned as if to `points`
 * points, and smoother traces to fewer. Without `points`, nothing is thinned.
 */
export function viewOf(outcome: Outcome, points = Infinity): RecordingView {
  const { input, branches } = outcome;
  const rows = rowsOf(outcome);
  const channels = [...new Set(rows.map(({ channel }) => channel))];
  const whole_s = points < Infinity ? strongShaking(outcome) : undefined;
  return {
    id: input.id,
    facts: captionsOf(branches[0].recording, input.components.length > 0 ? earliestOf(input) : undefined),
    ...judgementOf(outcome),
    history: historyOf(outcome),
    whole_s,
    branches: branches.map(({ name, recording }) => ({ name, ...findingsView(recording) })),
    channels: channels.map((channel) =>
      channelView(
        input,
        rows.filter((row) => row.channel === channel),
        { points, whole_s },
      ),
    ),
    trail: trailView(outcome),
  };
}

function channelView(recording: Recording, rows: readonly Row[], detail: Detail): ChannelView {
  const input = recording.components.find(({ channel }) => channel === rows[0].channel);
  const lead_s = input ? startOf(recording, input) : 0;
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
    acc: lineOf(acc, start_s, dt_s, detail),
    vel: vel && lineOf(vel, from_s, dt_s, { ...detail, points: detail.points / 2 }),
    dis: dis && lineOf(dis, from_s, dt_s, { ...detail, points: detail.points / 4 }),
  });
  const resultOf = ({ branch, status, reason, grade, doubts: codes, component }: Row): Result => {
    if (!component) return { ...NOTHING, branch, status, reason, grade, codes, offset_s: 0, curves: [] };
    const [offset_s, { curves = {} }] = [startOf(recording, component), component];
    const found = findingsView(component);
    const fas = found.spectra.fas ?? fourierView(component);
    return {
      ...found,
      measures: clockedMeasures(recording, component),
      grade,
      codes,
      ...motionOf(component, offset_s, { ...withMotion(component), from_s: offset_s }),
      spectra: { ...found.spectra, ...(fas && { fas }) },
      branch,
      status,
      reason,
      offset_s,
      window_s: spanOf(recording, component),
      curves: Object.entries(curves).map(([key, curve]) => {
        const values = curve.role === 'baseline' && integrals ? integrals.onVelocity(curve, component) : curve.values;
        return { name: curveName(key), role: curve.role, ...pointsOf(curve.times_s, values) };
      }),
    };
  };
  return {
    channel: rows[0].channel,
    direction: described ? directionOf(described) : '',
    raw: raw && integrals ? motionOf(raw, lead_s, { ...integrals, from_s: lead_s + integrals.from_s }) : {},
    rawShift: acc && shiftOf(acc, components),
    rawFas: raw && (filtered || components.length < rows.length) ? fourierView(raw, filtered) : undefined,
    input_s: input && spanOf(recording, input),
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
