import { SMALL_OFFSET_OPTION } from '../../../toolkit/index.js';

export type StudyOptions = {
  readonly reference: string;
  readonly tolerance: number;
  readonly correlate: readonly number[];
  readonly small: number;
} & Readonly<Record<`${'distance' | 'rx' | 'magnitude' | 'dip'}_bins`, readonly number[]>>;

const numbers = { type: 'array', items: { type: 'number' }, minItems: 1, maxItems: 200 } as const;

/** The event stage and the writer share their name and their options, so that one `--set` serves both. */
export const STUDY_NAME = 'study';

export const STUDY_OPTIONS = {
  type: 'object',
  properties: {
    reference: { type: 'string', default: 'bandpass', description: 'The branch that the others are divided by.' },
    tolerance: {
      type: 'number',
      exclusiveMinimum: 0,
      default: 0.1,
      description: 'Two spectra part where their ratio first differs from 1 by more than this fraction.',
    },
    correlate: {
      ...numbers,
      default: [10, 30],
      description: 'The periods, in s, whose SD is set against PGD and PD.',
    },
    small: SMALL_OFFSET_OPTION,
    distance_bins: { ...numbers, default: [0, 2, 5, 10, 20, 40, 80, 160], description: 'Edges of the bins, in km.' },
    rx_bins: { ...numbers, default: [-40, -20, -10, -5, 0, 5, 10, 20, 40], description: 'Edges of the bins, in km.' },
    magnitude_bins: { ...numbers, default: [5.5, 6, 6.5, 7, 7.5, 8], description: 'Edges of the bins.' },
    dip_bins: { ...numbers, default: [0, 30, 45, 60, 75], description: 'Edges of the bins, in degrees.' },
  },
} as const;

export function checkBins({ distance_bins, rx_bins, magnitude_bins, dip_bins }: StudyOptions): string | undefined {
  const [name] =
    Object.entries({ distance_bins, rx_bins, magnitude_bins, dip_bins }).find(([, edges]) =>
      edges.some((edge, i) => edge <= edges[i - 1]),
    ) ?? [];
  return name && `the edges in ${name} must rise`;
}

/** The edges for each column that offsets are binned by. */
export const binsOf = ({ distance_bins, rx_bins, magnitude_bins, dip_bins }: StudyOptions) => ({
  rjb_km: distance_bins,
  rrup_km: distance_bins,
  repi_km: distance_bins,
  rx_km: rx_bins,
  magnitude: magnitude_bins,
  fault_dip_deg: dip_bins,
});
