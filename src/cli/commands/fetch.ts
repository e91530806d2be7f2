import type { Command } from 'commander';
import type { FetchedEvent } from '../../apps/fetch/fetch-event.js';
import { fetchRecords } from '../../apps/fetch/fetch.js';
import type { Missing } from '../../apps/fetch/session.js';
import { UsageError } from '../../core/errors.js';
import { groupBy } from '../../ingest/group.js';
import { plural } from '../../toolkit/text.js';
import { interruptible } from '../batch.js';
import { collect } from '../flags.js';
import { Progress } from '../progress.js';
import { withLogFlag } from '../scale-flags.js';
import { sourceOptionsOf, timeOf, withSourceFlags, type SourceFlagValues } from '../source-flags.js';
import { announce, columns, print, say } from '../terminal.js';

interface Flags extends SourceFlagValues {
  out: string;
  event?: string[];
  until?: bigint;
  dryRun?: boolean;
  topUp?: boolean;
}

export function define(command: Command): void {
  command
    .summary("download an earthquake's records")
    .description(
      'Downloads earthquakes with their records, into a folder that "groundline run" takes. Run again, it fetches only what is missing. Exits 0 when there are records and nothing failed, 1 otherwise, and 2 for a wrong command line.',
    )
    .option('--event <id>', "an id in the centre's catalogue, or a file of events; may be repeated", collect)
    .requiredOption('--out <dir>', 'each event gets a folder in this one');
  withLogFlag(withSourceFlags(command))
    .option('--until <time>', 'search for events up to this time (default: now)', timeOf)
    .option('--dry-run', 'tell what would be fetched, and write nothing')
    .option('--top-up', 'ask again for records that came short, however old the event is')
    .addHelpText('after', '\nExample:\n  groundline fetch --event ci38457511 --catalog usgs --from scedc --out raw')
    .action(async (flags: Flags) => {
      let progress = new Progress();
      const summary = await interruptible((interruption) => {
        interruption.listen();
        return fetchRecords({
          ...sourceOptionsOf(flags),
          out: flags.out,
          events: flags.event,
          search: searchOf(flags),
          dry_run: flags.dryRun,
          top_up: flags.topUp,
          signal: interruption.signal,
          onProgress: (done, total) => progress.update(done, total),
          onEvent(event) {
            report(event, flags.dryRun);
            progress = new Progress();
          },
        });
      });
      if (!summary) return;
      const { events, missing } = summary;
      announce('end', { events: events.length, missing }, linesOf(missing));
      if (events.length + missing.length === 0) say('No event fits the search');
      const hasFailed = [summary, ...events].some((part) => part.missing.some(({ failed }) => failed));
      const hasRecords = events.some(({ held, planned }) => held.length + planned.length > 0);
      process.exitCode = hasRecords && !hasFailed ? 0 : 1;
    });
}

function searchOf({ since, until, minMagnitude, region }: Flags) {
  if (since !== undefined)
    return { start_ns: since, end_ns: until ?? BigInt(Date.now()) * 1_000_000n, min_magnitude: minMagnitude, region };
  if ((until ?? minMagnitude ?? region) === undefined) return undefined;
  throw new UsageError('a search by --until, --min-magnitude or --region needs --since');
}

function report(event: FetchedEvent, isDry = false): void {
  const { id, folder, radius_km, start, end, held, fetched, planned, missing, short } = event;
  const scope = `within ${radius_km} km, from ${start} to ${end}`;
  if (isDry) {
    print(`${id}: would fetch ${plural(planned.length, 'sensor')} ${scope}; ${held.length} already in ${folder}`);
    const rows = planned.map((one) => [one.sensor, `${one.distance_km?.toFixed(1) ?? '?'} km`, one.centre]);
    if (rows.length > 0) print(columns(rows, '  '));
  }
  const total = `${id}: ${plural(held.length, 'sensor')} ${scope}, ${fetched.length} fetched now. They are in ${folder}`;
  const none = `${id}: no records ${scope}`;
  announce('event', event, [
    ...linesOf(missing),
    ...linesOf(short, 'short'),
    ...(isDry ? [] : [held.length > 0 ? total : none]),
  ]);
}

/** One line for each reason. */
function linesOf(
  missing: readonly (Pick<Missing, 'what' | 'reason'> & Partial<Missing>)[],
  label = 'missing',
): string[] {
  return groupBy(missing, ({ reason }) => reason).map(
    (all) => `${all[0].failed ? 'failed' : label}: ${all.map(({ what }) => what).join(', ')}: ${all[0].reason}`,
  );
}
