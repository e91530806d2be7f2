/** A log-normal prior on an amplitude. */
export interface Prior {
  readonly family: keyof typeof KINSHIP;
  readonly median: number;
  /** The standard deviation of the natural logarithm. */
  readonly spread: number;
}

const prior = (family: Prior['family'], median: number, spread: number): Prior => ({ family, median, spread });

/** Every amplitude is a multiple of something measured on the record, so that scaling the input scales the result. */
export const PRIORS = {
  // Over the RMS displacement of the shaking.
  creep: prior('fling', 0.7, 1.3),
  slip: prior('fling', 2.5, 1.9),
  // Over the envelope of a band.
  shortWaves: prior('background', 1, 0.5),
  longWaves: prior('background', 0.7, 0.7),
  pulses: prior('background', 0.15, 1.3),
  ambient: prior('background', 0.001, 2),
  // Over the peak acceleration. At 1 g, 4e-5 is a tilt of 0.002°, and two standard deviations above it 0.4°.
  tilt: prior('error', 4e-5, 2.6),
  secondTilt: prior('error', 1e-5, 2.6),
  recovery: prior('error', 1e-5, 2.6),
  growth: prior('error', 1e-5, 2.6),
  settling: prior('error', 1e-5, 2.2),
  rocking: prior('error', 2e-6, 2.2),
  rectification: prior('error', 1e-4, 2),
  compression: prior('error', 1e-4, 2),
  // Over the noise of the lead-in.
  drift: prior('background', 2e-3, 1.8),
  hiss: prior('background', 0.01, 1.2),
  start: prior('background', 0.1, 0),
};

/**
 * The shares of a log amplitude's variance that it has in common with its family in the whole recording, with its
 * family in the same component, and with the same term in the other components.
 */
export const KINSHIP = {
  fling: { recording: 0.3, component: 0.1, term: 0.2 },
  error: { recording: 0.15, component: 0.15, term: 0.1 },
  background: { recording: 0, component: 0, term: 0.6 },
};
