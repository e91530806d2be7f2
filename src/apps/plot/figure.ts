import { basename } from 'node:path';
import type { Log } from '../../core/api.js';
import { UsageError } from '../../core/errors.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { readTextFile } from '../../core/text/file.js';
import { readSeries, trackOf, type LengthUnit } from '../../plugins/fling/series.js';
import { mean } from '../../signal/index.js';
import { sectionSheet } from './section.js';
import type { Sheet } from './sheet.js';
import { spectraSheet } from './spectra.js';
import { studySheet } from './study.js';
import { subjectOf, subjectsOf, type Selection, type Subject } from './subject.js';
import { tracesSheet, type Framing } from './traces.js';

export interface Request extends Selection, Framing {
  readonly kind?: 'traces' | 'spectra' | 'fourier' | 'gnss' | 'section' | 'map' | 'offsets';
  /** A file with a GNSS series. */
  readonly gnss?: string;
  readonly gnssUnit?: LengthUnit;
  readonly allStations?: boolean;
  readonly title?: string;
}

/** The kinds that each of these requests is for. */
const USES = {
  traces: ['traces', 'section'],
  raw: ['traces', 'gnss', 'spectra', 'fourier'],
  from: ['traces', 'gnss', 'section'],
  to: ['traces', 'gnss', 'section'],
  gnss: ['traces', 'gnss'],
};

export async function sheetOf(files: readonly string[], request: Request, reading: Pipeline, log: Log): Promise<Sheet> {
  const { kind = 'traces', title } = request;
  for (const [flag, kinds] of Object.entries(USES))
    if (request[flag as keyof Request] !== undefined && !kinds.includes(kind))
      throw new UsageError(`--${flag} is for --kind ${kinds.join(', ')}`);
  const draw = async (): Promise<Sheet> => {
    if (kind === 'section' || kind === 'map' || kind === 'offsets') {
      const subjects = await subjectsOf(files, request, reading, log);
      return kind === 'section'
        ? sectionSheet(subjects, request, log.warn)
        : studySheet(subjects, kind, !request.allStations, log.warn);
    }
    const subject = withGnss(await subjectOf(files, request, reading, log), request);
    if (request.raw && !subject.input)
      throw new UsageError('--raw: only a volume that groundline wrote holds its raw input');
    if (kind === 'spectra' || kind === 'fourier') return spectraSheet(subject, kind, request.raw);
    if (
      kind === 'gnss' &&
      !subject.branches.some(({ recording }) => recording.components.some(({ curves }) => curves?.gnss))
    )
      throw new UsageError('--kind gnss: the record holds no GNSS series; give one with --gnss');
    return tracesSheet(subject, kind === 'gnss' ? { ...request, traces: ['dis'] } : request);
  };
  const sheet = await draw();
  return title === undefined ? sheet : { ...sheet, heading: [title].filter(Boolean) };
}

/** The series along each component, from a zero that is its mean over the 10 s before the component starts. */
function withGnss(subject: Subject, { gnss, gnssUnit }: Request): Subject {
  if (gnss === undefined) return subject;
  const series = readSeries({ name: basename(gnss), text: readTextFile(gnss) }, gnssUnit);
  if (!series.hasUnit) throw new UsageError(`${gnss} does not state its unit; give it with --gnss-unit`);
  const [first, ...others] = subject.branches;
  const components = first.recording.components.map((component) => {
    const { times_s, values } = trackOf(series, component);
    const end_s = component.acc.length * component.dt_s;
    if (!times_s.some((time_s) => time_s > 0 && time_s < end_s))
      throw new UsageError(`${gnss} has no epoch within ${component.channel}`);
    const before = values.filter((_, i) => times_s[i] > -10 && times_s[i] <= 0);
    const zero_cm = before.length > 0 ? mean(before) : values[times_s.findIndex((time_s) => time_s > 0)];
    const curve = { role: 'reference', times_s, values: values.map((value) => value - zero_cm) } as const;
    return { ...component, curves: { ...component.curves, gnss: curve } };
  });
  return { ...subject, branches: [{ ...first, recording: { ...first.recording, components } }, ...others] };
}
