import { mean, peak } from '../../signal/index.js';

/** The last part of the trace, whose mean is the level it ends at: late waves average out in it. */
const END_SHARE = 0.1;
const LEAST_CM = 1;
const SHARE_OF_PEAK = 0.2;

/** A warning if the displacement does not end at the offset. */
export function strayEnding(dis: Float64Array, pd_cm: number): string | undefined {
  const end_cm = mean(dis.subarray(-Math.ceil(END_SHARE * dis.length)));
  if (Math.abs(end_cm - pd_cm) <= Math.max(LEAST_CM, SHARE_OF_PEAK * peak(dis))) return undefined;
  return `the displacement ends at ${end_cm.toFixed(1)} cm, far from the offset of ${pd_cm.toFixed(1)} cm; check the trace before using either, or PGD`;
}
