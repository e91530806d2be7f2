/** The values of the label `offset`. */
export const OFFSET_LABELS = ['resolved', 'indistinguishable from zero', 'unavailable'];

/** What an offset's interval says of it. */
export const offsetLabel = (low_cm: number, high_cm: number): string =>
  low_cm > 0 || high_cm < 0 ? 'resolved' : 'indistinguishable from zero';

/** Offsets up to this size scatter widely, and studies set them apart (Schiappapietra et al. 2021). */
const SMALL_OFFSET_CM = 1;

/** The schema of the option that sets small offsets apart. */
export const SMALL_OFFSET_OPTION = {
  type: 'number',
  minimum: 0,
  default: SMALL_OFFSET_CM,
  description: 'Offsets of this size or less, in cm, are set apart.',
} as const;
