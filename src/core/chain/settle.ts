import type { Component, Findings, Recording } from '../model/recording.js';
import { firstNonFinite } from './fitness.js';
import { withoutStaleTraces } from './stale.js';

const TRACES = ['acc', 'vel', 'dis'] as const;

/** A copy with its own samples and findings, for code that may not keep the promise to leave its input alone. */
export function isolated(recording: Recording): Recording {
  const copy = <T extends Findings>(owner: T): T => ({
    ...owner,
    measures: { ...owner.measures },
    labels: { ...owner.labels },
    warnings: [...owner.warnings],
    ...(owner.warning_codes && { warning_codes: { ...owner.warning_codes } }),
    spectra: { ...owner.spectra },
  });
  const components = recording.components.map((component) => {
    const { acc, vel, dis, header } = component;
    return { ...copy(component), acc: acc.slice(), vel: vel?.slice(), dis: dis?.slice(), header: { ...header } };
  });
  return { ...copy(recording), station: { ...recording.station }, event: structuredClone(recording.event), components };
}

/** Undoes `isolated` for the arrays that came back as they were. */
export function reshared(after: Component, before: Component | undefined): Component {
  const same = (name: (typeof TRACES)[number]) => {
    const [now, was] = [after[name], before?.[name]];
    return now instanceof Float64Array &&
      was?.length === now.length &&
      now.every((sample, i) => Object.is(sample, was[i]))
      ? was
      : now;
  };
  return { ...after, acc: same('acc') ?? after.acc, vel: same('vel'), dis: same('dis') };
}

/** Checks what a stage returned, and drops what its new samples have made stale. */
export function settle(after: Component, before: Component | undefined): Component {
  if (!(after.acc instanceof Float64Array)) throw new Error('it must return a component whose acc is a Float64Array');
  if (!(after.dt_s > 0) || after.acc.length < 2)
    throw new Error(`it returned ${after.acc.length} samples at a step of ${after.dt_s} s`);
  checkFindings(after);
  const fresh = before && after.acc !== before.acc ? withoutStaleTraces(after, before) : after;
  for (const name of TRACES) {
    const samples = fresh[name];
    if (!samples) continue;
    if (!(samples instanceof Float64Array) || samples.length !== fresh.acc.length)
      throw new Error(`its ${name} is not a Float64Array as long as its acc`);
    const at = firstNonFinite(samples);
    if (at >= 0 && (!before || firstNonFinite(before.acc) < 0))
      throw new Error(`it made ${name} ${samples[at]} at sample ${at}`);
  }
  return fresh;
}

export function checkFindings({ measures, labels, warnings, spectra }: Findings): void {
  if (!measures || !labels || !spectra || !Array.isArray(warnings))
    throw new Error('it must return a changed copy of what it was given, as in { ...component, acc }');
  for (const [name, measure] of Object.entries(measures)) {
    if (!Number.isFinite(measure?.value))
      throw new Error(`its measure ${name} must be { value, unit } with a finite value`);
  }
  for (const [name, label] of Object.entries(labels))
    if (typeof label !== 'string') throw new Error(`its label ${name} must be text`);
}
