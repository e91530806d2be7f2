// How each stage is run for its golden digest, by NAME@VERSION or by NAME: its options, the steps before it, and the engine.
// A stage that is not listed runs on its defaults. Never change a case that a released version uses.

const CORRECTED = ['distances@1', 'predict-offsets@1', 'cut-energy@1', 'ebasco@1'];
const FILTERED = ['late-trigger@1', 'pick-corners@1', 'itaca-bandpass@1'];
const PULSE = { offset: 10, period: 2, onset: 5 };

export const CASES = {
  'add-fling': { with: PULSE },
  'baseline-segments': { with: { t1_s: 5, t2_s: 9 } },
  butterworth: { with: { highpass: 0.1, lowpass: 10 } },
  'check-drift': { after: ['integrate@1'] },
  'correct-instrument': { with: { sensor_hz: 50, sensor_damping: 0.7 } },
  cut: { with: { from: 1, to: 30 } },
  'cut-event': { with: { noise_s: 3, signal_s: 10 } },
  decimate: { with: { factor: 2 } },
  elliptic: { with: { lowpass: 10 } },
  'fault-components': { after: CORRECTED },
  'fit-fling': { after: CORRECTED },
  intensity: { after: FILTERED },
  'isolate-event': { with: { before_s: 3, after_s: 10 } },
  'itaca-bandpass': { after: FILTERED.slice(0, 2) },
  'offset-residuals': { after: CORRECTED },
  'offset-vector': { after: CORRECTED },
  'predict-shaking': { with: { fit: 'test/fixtures/40073b6/fit.json' }, after: ['distances@1', 'measures@1'] },
  pulses: { after: FILTERED },
  'remove-fling': { with: PULSE },
  'remove-response': { isRaw: true },
  'replace-spikes': { with: { spikes_s: [3] } },
  rotate: { with: { azimuth_deg: 30 } },
  unpad: { after: ['pad@1'] },
};
