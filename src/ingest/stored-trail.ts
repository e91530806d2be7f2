import { check } from '../core/text/schema.js';
import { TRAIL_VERSION, type Trail } from '../core/trail/trail.js';

const text = { type: 'string' };
const hash = { type: 'string', pattern: '^[0-9a-f]{64}$' };
const object = { type: 'object' };
const list = (items: object) => ({ type: 'array', items });
const shape = (required: object, optional: object = {}) => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
});
const ref = (name: string) => ({ $ref: `#/definitions/${name}` });

const byName = (item: object) => ({ type: 'object', additionalProperties: item });
const origins = { type: 'object', additionalProperties: { enum: ['default', 'pipeline', 'flag', 'override'] } };
const use = { use: text, version: text, options: object, origins };
const condition = { type: 'object', additionalProperties: list(text) };

export const DEFINITIONS = {
  chain: list({
    if: { type: 'object', required: ['branches'] },
    then: shape({ branches: list(shape({ name: text, steps: ref('chain') })) }),
    else: shape({ id: text, ...use }, { when: condition, unless: condition }),
  }),
  pipeline: shape(
    {
      name: text,
      modules: list(
        shape(
          { name: text, sha256: hash },
          { package: shape({ name: text }), imports: list(shape({ name: text, sha256: hash })), plugins: list(text) },
        ),
      ),
      read: object,
      readers: list(shape(use)),
      services: list(shape(use)),
      steps: ref('chain'),
      write: list(shape(use)),
    },
    {
      version: text,
      description: text,
      events: list(shape(use)),
      engine: { type: 'integer', minimum: 1 },
      bases: byName(text),
    },
  ),
};

export const TRAIL_SCHEMA = {
  ...shape(
    {
      format: { const: 'groundline-trail' },
      version: { enum: [1, 2] },
      software: shape({ groundline: text, node: text }),
      recording: text,
      inputs: list(shape({ name: text, sha256: hash, reader: text, reader_version: text })),
      input_digest: hash,
      pipeline: ref('pipeline'),
      pipeline_hash: hash,
      overrides: list(
        shape(
          { record: text },
          { channel: text, set: object, labels: object, decision: { enum: ['accept', 'reject'] }, reason: text },
        ),
      ),
      steps: list(
        shape(
          {
            id: text,
            branch: text,
            plugin: text,
            version: text,
            options: object,
            origins,
            digest: hash,
            components: {
              type: 'object',
              additionalProperties: shape(
                {},
                {
                  options: object,
                  decided: object,
                  skipped: text,
                  status: { enum: ['rejected', 'failed'] },
                  reason: text,
                },
              ),
            },
          },
          { skipped: text, decided: object, answers: byName(hash) },
        ),
      ),
      earlier: list({ $ref: '#' }),
    },
    { answers: byName(hash), digests: shape({ input: byName(hash), branches: byName(byName(hash)) }) },
  ),
  if: { properties: { version: { const: 2 } } },
  then: { required: ['digests'] },
  definitions: DEFINITIONS,
};

export const LOCK_SCHEMA = {
  ...shape({
    format: { const: 'groundline-lock' },
    version: { enum: [1, 2] },
    pipeline: ref('pipeline'),
    pipeline_hash: hash,
    readers: { type: 'object', additionalProperties: text },
  }),
  definitions: DEFINITIONS,
};

/** A trail from a file, which anyone may have edited. Throws unless it has a trail's shape. */
export function checkedTrail(stored: unknown): Trail {
  const { version } = Object(stored) as { version?: unknown };
  if (typeof version === 'number' && version > TRAIL_VERSION)
    throw new Error(`its trail was written by a later groundline (format ${version})`);
  const [fault] = check(TRAIL_SCHEMA, stored, (path) => `its trail is damaged at /${path.join('/')}`);
  if (fault) throw new Error(fault);
  return stored as Trail;
}
