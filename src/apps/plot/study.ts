import { UsageError } from '../../core/errors.js';
import type { Figure } from '../../plugins/output/report/figures/frame.js';
import { offsetMap } from '../../plugins/output/report/figures/offset-map.js';
import { branchesOf, offsetsByDistance } from '../../plugins/output/report/figures/offsets.js';
import { studyRowOf } from '../../plugins/output/report/study.js';
import type { Sheet } from './sheet.js';
import type { Subject } from './subject.js';

/** The offsets of one event's stations, on a map or against distance, as the report draws them. */
export function studySheet(
  subjects: readonly Subject[],
  kind: 'map' | 'offsets',
  isNear: boolean,
  warn: (text: string) => void,
): Sheet {
  const rows = subjects.flatMap((subject) => studyRowOf(subject, '') ?? []);
  if (rows.length === 0)
    throw new UsageError(
      `--kind ${kind} needs offsets by east, north and up: the volumes of a pipeline with offset-vector, such as near-source`,
    );
  if (rows.length < subjects.length)
    warn(`${subjects.length - rows.length} of the recordings have no offset, and are not drawn`);
  const { kept } = branchesOf(rows);
  const figures: Figure[] =
    kind === 'map'
      ? [offsetMap(rows, kept[0].label, isNear, { width: 640 })]
      : (['horizontal', 'vertical'] as const).map((way) => offsetsByDistance(rows, kept, way, { width: 460 }));
  const [charts, omitted] = [figures.flatMap(({ chart }) => chart ?? []), figures.flatMap((figure) => figure.omitted)];
  if (charts.length === 0) throw new Error(`there is nothing to draw. ${omitted.join(' ')}`);
  const { event } = subjects[0].branches[0].recording;
  omitted.forEach((words) => warn(words));
  return { rows: [charts], heading: [event?.name ?? event?.id ?? '', omitted.join(' ')].filter(Boolean) };
}
