// What the versions of check-quality share: their options, and what becomes of the faults that they find.
import { attach, Rejection, type Component, type ComponentContext, type Recording } from '../../core/api.js';
import { clipping, deadChannel, gaps, spikes, type Extent } from './sample-faults.js';
import { windowFaults, type WindowLimits } from './window-faults.js';
import { rounded } from './wording.js';

export const FIRST_CHECKS = ['dead', 'gaps', 'clipping', 'spikes', 'rate', 'lead-in', 'tail', 'snr', 'second-event'];

export interface Limits extends WindowLimits {
  readonly min_rate_hz: number;
}

interface Settings extends Limits {
  readonly reject: readonly string[];
  readonly skip: readonly string[];
}

/** The reason for each check that fails. */
export type Faults = Partial<Record<string, string>>;

const labelOf = (check: string) => `check_${check.replace('-', '_')}`;

export function firstFaults(component: Component, extent: Extent, limits: Limits): Faults {
  const rate_hz = 1 / component.dt_s;
  const broken = { dead: deadChannel(extent), gaps: gaps(component, extent) };
  const isWhole = !broken.dead && !broken.gaps;
  return {
    ...broken,
    clipping: clipping(component, extent),
    spikes: isWhole ? spikes(component, extent) : undefined,
    rate:
      rate_hz * (1 + 1e-4) < limits.min_rate_hz
        ? `low rate: ${rounded(rate_hz)} samples/s, under ${limits.min_rate_hz}`
        : undefined,
    // Processing cuts and tapers the ends on purpose.
    ...(isWhole && component.history !== 'processed' && windowFaults(component, limits)),
  };
}

/** The definition of one version of the stage. */
export function checklist(
  version: string,
  checks: readonly string[],
  faultsOf: (component: Component, limits: Limits, recording: Recording) => Faults,
) {
  return {
    name: 'check-quality',
    version,
    summary: 'Looks for clipping, gaps, spikes, noise and a poor window. It warns and labels, or rejects if asked.',
    raw: true,
    screens: true,
    labels: { quality: ['suspect'], ...Object.fromEntries(checks.map((check) => [labelOf(check), ['failed']])) },
    options: {
      type: 'object',
      properties: {
        reject: {
          type: 'array',
          items: { type: 'string', enum: [...checks, 'all'] },
          default: [],
          description: 'The checks that reject a component. The others warn and label it.',
        },
        skip: {
          type: 'array',
          items: { type: 'string', enum: checks },
          default: [],
          description: 'The checks to leave out.',
        },
        min_rate_hz: { type: 'number', minimum: 0, default: 40, description: 'The lowest sampling rate, in Hz.' },
        min_lead_in_s: {
          type: 'number',
          minimum: 0,
          default: 1,
          description: 'The least time before the shaking, in s.',
        },
        min_tail_s: {
          type: 'number',
          minimum: 0,
          default: 3,
          description: 'The least time after the shaking falls below a quarter of its strongest second, in s.',
        },
        min_snr: {
          type: 'number',
          minimum: 0,
          default: 3,
          description: 'The least ratio of the RMS of the strongest second to that of the noise.',
        },
      },
    },
    check({ reject, skip }: Settings) {
      const both = skip.find((check) => reject.includes(check));
      return both && `${both} is in both reject and skip`;
    },
    create: () => ({
      component(component: Component, { options, recording, note }: ComponentContext<Settings>) {
        const faults = faultsOf(component, options, recording);
        const failed = checks.filter((check) => faults[check] && !options.skip.includes(check));
        if (failed.length === 0) return component;
        note({ failed });
        const fatal = failed.filter((check) => options.reject.includes(check) || options.reject.includes('all'));
        if (fatal.length > 0) throw new Rejection(fatal.map((check) => faults[check]).join('; '));
        const labels = { quality: 'suspect', ...Object.fromEntries(failed.map((check) => [labelOf(check), 'failed'])) };
        return attach(component, { labels, warn: Object.fromEntries(failed.map((check) => [check, faults[check]])) });
      },
    }),
  } as const;
}
