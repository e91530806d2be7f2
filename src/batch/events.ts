import { messageOf } from '../core/errors.js';
import { compareText } from '../core/json.js';
import { attach, NO_FINDINGS } from '../core/model/components.js';
import { worstGrade } from '../core/model/grade.js';
import type { Use } from '../core/pipeline/definition.js';
import { Wiring } from '../core/plugins/container.js';
import type { EventContext, EventFinding, EventMember, EventTrail } from '../core/plugins/event-stage.js';
import type { Options } from '../core/plugins/option-types.js';
import { completed } from '../core/plugins/registry.js';
import type { Decisions } from '../core/plugins/stage.js';
import type { Batch } from '../core/plugins/writer.js';
import { digestValue } from '../core/trail/digest.js';
import type { Outcome } from '../core/trail/outcome.js';
import { groupBy } from '../ingest/group.js';
import { safePart, timePart } from '../ingest/identity.js';
import type { Receipt } from './receipt.js';

// Event stages summarize each recording beside its writers, and judge each earthquake before the tables are written.

type Summaries = Receipt['summaries'];

interface Member {
  readonly event: string;
  readonly summary: unknown;
}

/** Its key among a receipt's summaries, which no writer's name can be. */
export const summaryKey = ({ use }: Use): string => `event stage ${use}`;

/** Undefined for a recording that has no earthquake, or that the stage leaves out. */
export async function memberOf(outcome: Outcome, use: Use, wiring: Wiring): Promise<Member | undefined> {
  const { id, time_ns } = outcome.input.event ?? {};
  const event = id ?? (time_ns === undefined ? undefined : timePart(time_ns));
  if (event === undefined) return undefined;
  const summary = (await wiring.eventStage(use)).summarize(outcome, optionsOf(use, wiring));
  return summary === undefined ? undefined : { event, summary };
}

const pluginOf = ({ use, version }: Use, { pipeline }: Wiring) => pipeline.registry.get('event-stage', use, version);
const optionsOf = (use: Use, wiring: Wiring) => completed(pluginOf(use, wiring), use.options);

/** Runs the event stages on each earthquake. Only one earthquake's summaries are held at a time. */
export async function judgeEvents(
  ids: readonly string[],
  summariesOf: (id: string) => Summaries | undefined,
  wiring: Wiring,
): Promise<Required<Pick<Batch<unknown>, 'events' | 'findings'>>> {
  const { definition, hash } = wiring.pipeline;
  const uses = definition.events ?? [];
  const eventOf = (summaries: Summaries = {}) =>
    uses.map((use) => (summaries[summaryKey(use)] as Member | undefined)?.event).find(Boolean);
  const dated =
    uses.length === 0
      ? []
      : ids.flatMap((id) => {
          const event = eventOf(summariesOf(id));
          return event === undefined ? [] : { id, event };
        });
  const events: EventTrail[] = [];
  for (const group of groupBy(dated, ({ event }) => event).sort((a, b) => compareText(a[0].event, b[0].event))) {
    const all = group.map(({ id }) => ({ id, summaries: summariesOf(id) ?? {} }));
    const steps: EventTrail['steps'][number][] = [];
    for (const use of uses) {
      const members = all.flatMap(({ id, summaries }) => {
        const member = summaries[summaryKey(use)] as Member | undefined;
        return member ? { id, summary: member.summary } : [];
      });
      steps.push(
        await judge(
          group[0].event,
          members,
          use,
          steps.flatMap(({ findings }) => findings),
          wiring,
        ),
      );
    }
    events.push({ format: 'groundline-event-trail', version: 1, event: group[0].event, pipeline_hash: hash, steps });
  }
  return { events, findings: findingsIn(events) };
}

export function findingsIn(events: readonly EventTrail[]): (record: string) => readonly EventFinding[] {
  const found = events.flatMap(({ steps }) => steps.flatMap(({ findings }) => findings));
  const byRecord = new Map(groupBy(found, ({ record }) => record).map((group) => [group[0].record, group]));
  return (record) => byRecord.get(record) ?? [];
}

async function judge(
  event: string,
  members: readonly EventMember<unknown>[],
  use: Use,
  earlier: readonly EventFinding[],
  wiring: Wiring,
): Promise<EventTrail['steps'][number]> {
  const { name, version, doubts: declared = {} } = pluginOf(use, wiring);
  const digests = Object.fromEntries(members.map(({ id, summary }) => [id, digestValue(summary)]));
  const findings: EventFinding[] = [];
  let decided: Decisions | undefined;
  const context: EventContext<Options> = {
    options: optionsOf(use, wiring),
    earlier,
    note: (more) => (decided = { ...decided, ...more }),
    add({ record, branch, channel }, found) {
      if (!Object.hasOwn(digests, record)) throw new Error(`${record} is none of its recordings`);
      const { measures, labels, warnings, warning_codes } = attach(NO_FINDINGS, found);
      const doubts = Object.values(warning_codes ?? {})
        .filter((code) => Object.hasOwn(declared, code))
        .sort();
      const grade = worstGrade(doubts.map((code) => declared[code]));
      findings.push({
        record,
        branch,
        channel,
        measures,
        labels,
        warnings,
        warning_codes,
        ...(grade && { grade, doubts }),
      });
    },
  };
  try {
    if (members.length > 0) await (await wiring.eventStage(use)).judge(structuredClone(members), context);
  } catch (cause) {
    throw new Error(`event stage ${name}, on ${event}: ${messageOf(cause)}`, { cause });
  }
  return { plugin: name, version, options: use.options, members: digests, decided, findings };
}

export const eventTrailFile = ({ event }: EventTrail): string => `events/${safePart(event)}.json`;
