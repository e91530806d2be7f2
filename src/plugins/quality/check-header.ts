import { attach, defineStage, type Component } from '../../core/api.js';
import { extentOf } from './sample-faults.js';
import { rounded, seconds } from './wording.js';

/** The fields in which formats state one channel's peak in cm/s², and its duration in s: ESM, K-NET and CWB. */
const PEAK_FIELDS = ['PGA_CM/S^2', 'Max. Acc. (gal)'];
const DURATION_FIELDS = ['DURATION_S', 'Duration Time(s)', 'RecordLength(sec)'];
/** Headers round, and some count one sample more. */
const TOLERANCE = { share: 0.05, cm_s2: 0.001, s: 1 };

export const checkHeader = defineStage({
  name: 'check-header',
  version: '1',
  summary: 'Doubts a component whose header states another peak or duration than its samples have. It goes first.',
  raw: true,
  doubts: { 'header-peak': 'doubtful', 'header-duration': 'doubtful' },
  create: () => ({
    component: (component) =>
      attach(component, { warn: { 'header-peak': wrongPeak(component), 'header-duration': wrongDuration(component) } }),
  }),
});

/** Zero and an empty field state nothing. */
const stated = ({ header }: Component, fields: readonly string[]) =>
  fields.map((field) => Math.abs(Number(header[field]))).find((value) => value > 0);

function wrongPeak(component: Component): string | undefined {
  const claimed = stated(component, PEAK_FIELDS);
  if (claimed === undefined || component.uncalibrated) return undefined;
  const { low, high, mean } = extentOf(component.acc);
  // Some agencies remove the mean first.
  const peaks = [Math.max(high, -low), Math.max(high - mean, mean - low)];
  return peaks.some((peak) => Math.abs(peak - claimed) <= TOLERANCE.share * claimed + TOLERANCE.cm_s2)
    ? undefined
    : `its header states a peak of ${rounded(claimed)} cm/s², but its samples reach ${rounded(peaks[1])}; check the unit`;
}

function wrongDuration(component: Component): string | undefined {
  const [claimed_s, length_s] = [stated(component, DURATION_FIELDS), component.acc.length * component.dt_s];
  return claimed_s !== undefined && Math.abs(length_s - claimed_s) > Math.max(TOLERANCE.s, TOLERANCE.share * claimed_s)
    ? `its header states a duration of ${seconds(claimed_s)}, but its samples last ${seconds(length_s)}; check the time step`
    : undefined;
}
