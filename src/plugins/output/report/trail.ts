import type { Trail, TrailStep } from '../../../core/api.js';
import { figureOf } from '../charts/svg.js';
import type { TrailView } from './data.js';

const LONGEST_LIST = 8;

/** A trail in words. The volume keeps it whole. */
export function trailView({ pipeline, pipeline_hash, software, inputs, overrides, steps }: Trail): TrailView {
  return {
    facts: [
      ['Pipeline', `${[pipeline.name, pipeline.version ?? []].flat().join(' ')}, hash ${pipeline_hash.slice(0, 12)}`],
      ['Software', `groundline ${software.groundline}`],
      ...inputs.map(
        ({ name, reader, sha256 }) => ['Input', `${name} (${reader}, SHA-256 ${sha256.slice(0, 12)})`] as const,
      ),
    ],
    overrides,
    steps: steps.map(({ id, branch, options, origins, skipped, decided, components, digest }) => ({
      name: branch ? `${branch}/${id}` : id,
      options: Object.keys(options)
        .sort()
        .map((name) => [name, textOf(options[name]), origins[name] ?? 'default']),
      notes: [
        skipped && `skipped: ${skipped}`,
        decided && fieldsOf(decided),
        ...Object.entries(components).map(([channel, note]) => `${channel}: ${noteOf(note)}`),
      ].flatMap((note) => note || []),
      digest: digest.slice(0, 8),
    })),
  };
}

function noteOf({ options, decided, skipped, status, reason }: TrailStep['components'][string]): string {
  return [
    options && `given ${fieldsOf(options)}`,
    decided && fieldsOf(decided),
    skipped && `skipped: ${skipped}`,
    status && `${status}: ${reason}`,
  ]
    .filter(Boolean)
    .join('; ');
}

function fieldsOf(fields: object): string {
  return Object.entries(fields)
    .map(([name, value]) => `${name} ${textOf(value)}`)
    .join(', ');
}

function textOf(value: unknown): string {
  if (typeof value === 'number') return figureOf(value, 6);
  if (value === null || typeof value !== 'object') return String(value);
  if (Array.isArray(value)) {
    const isShort = value.length <= LONGEST_LIST && value.every((item) => typeof item !== 'object');
    return isShort ? `[${value.map(textOf).join(', ')}]` : `(${value.length} listed)`;
  }
  return 'name' in value && 'text' in value ? String(value.name) : `(${fieldsOf(value)})`;
}
