import { attach, Rejection, type Component } from '../../core/api.js';

/** In Hz. A missing corner is an open end. */
export interface Band {
  readonly highpass?: number;
  readonly lowpass?: number;
}

/** Corners as options give them. */
export interface Asked {
  readonly highpass?: number | 'picked';
  readonly lowpass?: number | 'picked';
}

/** The schema of a corner that is a number, or the one that `pick-corners` found. */
export const CORNER = { anyOf: [{ type: 'number', exclusiveMinimum: 0 }, { enum: ['picked'] }] } as const;

export function crossing({ highpass, lowpass }: Asked): string | undefined {
  return typeof highpass === 'number' && typeof lowpass === 'number' && highpass >= lowpass
    ? `the corners are crossed: highpass (${highpass} Hz) must be below lowpass (${lowpass} Hz)`
    : undefined;
}

/** The corners for this component. Rejects it if they are missing or impossible. */
export function bandFor(component: Component, asked: Asked): Band {
  const nyquist_hz = Number((0.5 / component.dt_s).toPrecision(9));
  const [highpass, lowpass] = (['highpass', 'lowpass'] as const).map((name) => {
    const given = asked[name];
    const hz = given === 'picked' ? component.measures[`picked_${name}_hz`]?.value : given;
    if (given === 'picked' && hz === undefined) {
      const why = component.warnings.findLast((warning) => warning.startsWith(NOT_PICKED));
      throw new Rejection(
        `${why ?? `${NOT_PICKED}no earlier step picks them`}; give ${name} with --set or --overrides`,
      );
    }
    if (hz !== undefined && hz >= nyquist_hz)
      throw new Rejection(`${name} (${hz} Hz) must be below the Nyquist frequency, ${nyquist_hz} Hz`);
    return hz;
  });
  const fault = crossing({ highpass, lowpass });
  if (fault) throw new Rejection(fault);
  return { highpass, lowpass };
}

/** These start the warnings of `pick-corners`: when it finds no corners, and when it doubts those it found. */
export const NOT_PICKED = 'no corners were picked: ';
export const DOUBTED = 'check the picked corners: ';

/** Warnings about picked corners would mislead once the high-pass corner is given. */
export function withoutPickWarnings(component: Component, { highpass }: Asked): Component {
  if (typeof highpass !== 'number') return component;
  const warnings = component.warnings.filter((text) => !text.startsWith(NOT_PICKED) && !text.startsWith(DOUBTED));
  return { ...component, warnings };
}

/** Records a filter on its result. After several, the narrowest band counts. */
export function withBand(component: Component, { highpass, lowpass }: Band, order: number, filter: string): Component {
  const { highpass_hz, lowpass_hz } = component.measures;
  const { noise_fas } = component.spectra;
  return attach(highpass === undefined ? component : { ...component, method: 'P' }, {
    measures: {
      highpass_hz: [Math.max(highpass ?? 0, highpass_hz?.value ?? 0) || undefined, 'Hz'],
      lowpass_hz: [Math.min(lowpass ?? Infinity, lowpass_hz?.value ?? Infinity), 'Hz'],
      filter_order: [order, ''],
    },
    labels: { filter },
    // The noise explains the corners. A new object tells the engine that it is not stale.
    spectra: noise_fas ? { noise_fas: { ...noise_fas } } : {},
  });
}

/** What the filters declare. */
export const FILTER_TRAITS = {
  version: '2',
  earlier: { '1': { defaults: { max_peak_loss: 1, label_given: false } } },
  doubts: { 'peak-lost': 'doubtful', 'finish-change': 'doubtful' } as const,
  measures: ['highpass_hz', 'lowpass_hz', 'filter_order'],
  spectra: ['noise_fas'],
  requires: (asked: Asked) =>
    (['highpass', 'lowpass'] as const).filter((name) => asked[name] === 'picked').map((name) => `picked_${name}_hz`),
};
