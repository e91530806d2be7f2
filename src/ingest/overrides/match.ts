import type { Override } from '../../core/trail/override.js';

/** As much of a job as matching needs. */
interface Candidate {
  readonly id: string;
  readonly sources: readonly { readonly channel: string }[];
}

/**
 * Gives each override the exact id and channel of the one recording that it names. `warnings` tells of those that name
 * none or several, which are left out, and of those that contradict an earlier one.
 */
export function matchOverrides(
  overrides: readonly Override[],
  jobs: readonly Candidate[],
): { matched: Override[]; warnings: string[] } {
  if (overrides.length === 0) return { matched: [], warnings: [] };
  const byId = new Map(jobs.map((job) => [job.id, job]));
  const byAlias = new Map<string, Candidate[]>();
  for (const job of jobs) {
    for (const alias of aliasesOf(job.id.toUpperCase())) {
      if (!byAlias.has(alias)) byAlias.set(alias, []);
      byAlias.get(alias)?.push(job);
    }
  }

  const matched: Override[] = [];
  const warnings: string[] = [];
  for (const override of overrides) {
    const { record, channel } = override;
    const exact = byId.get(record);
    const fits = (exact ? [exact] : (byAlias.get(record.toUpperCase()) ?? [])).flatMap((job) =>
      channel === undefined
        ? [{ record: job.id }]
        : channelsNamed(job, channel).map((found) => ({ record: job.id, channel: found })),
    );
    const name = `the override for ${nameOf(override)}`;
    if (fits.length === 1) matched.push({ ...override, ...fits[0] });
    else if (fits.length === 0) warnings.push(`${name} matches nothing in the inputs`);
    else
      warnings.push(
        `${name} is not used: it matches ${fits.length}, such as ${fits.slice(0, 2).map(nameOf).join(' and ')}`,
      );
  }
  return { matched, warnings: [...new Set([...warnings, ...contradictions(matched)])] };
}

const nameOf = ({ record, channel }: Pick<Override, 'record' | 'channel'>) =>
  channel ? `${record} ${channel}` : record;

/** Of `NET.STA.LOC.SENSOR.EVENT`. */
function aliasesOf(id: string): Set<string> {
  const parts = id.split('.');
  const [network, station, , , event] = parts;
  const starts = [2, 3, 4].map((count) => parts.slice(0, count).join('.'));
  return new Set([id, station, ...starts, `${station}.${event}`, `${network}.${station}.${event}`]);
}

/** A channel is named by its code, or by its last letter. */
function channelsNamed({ sources }: Candidate, typed: string): string[] {
  const channels = [...new Set(sources.map(({ channel }) => channel))];
  if (channels.includes(typed)) return [typed];
  const code = typed.toUpperCase();
  return channels.filter((channel) => channel.toUpperCase() === code || (channel.length === 3 && channel[2] === code));
}

function contradictions(overrides: readonly Override[]): string[] {
  const chosen = new Map<string, string>();
  return overrides.flatMap((override) => {
    const { set = {}, labels = {}, decision } = override;
    const options = Object.entries(set).flatMap(([step, values]) =>
      Object.entries(values).map(([name, value]) => [`${step}.${name}`, value] as const),
    );
    return [...options, ...Object.entries({ ...labels, ...(decision && { decision }) })].flatMap(([name, value]) => {
      const [key, now] = [`${name} of ${nameOf(override)}`, JSON.stringify(value)];
      const before = chosen.get(key) ?? now;
      chosen.set(key, now);
      // A dated decision is meant to outrank those before it.
      return before === now || override.time
        ? []
        : [`the overrides give ${key} as ${before} and then as ${now}; the last is used`];
    });
  });
}
