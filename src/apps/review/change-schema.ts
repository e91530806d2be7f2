const TEXT = { type: 'string', maxLength: 4000 };
const NUMBER = { type: 'number' };

const kind = (name: string, required: object, optional: object = {}) => ({
  type: 'object',
  required: ['kind', ...Object.keys(required)],
  additionalProperties: false,
  properties: { kind: { const: name }, ...required, ...optional },
});

/** The JSON Schema of a `Change`. */
export const CHANGE_SCHEMA = {
  type: 'object',
  required: ['id', 'revision', 'edit'],
  additionalProperties: false,
  properties: {
    id: TEXT,
    revision: TEXT,
    reason: TEXT,
    analyst: TEXT,
    edit: {
      anyOf: [
        kind('cut', { channel: TEXT }, { from: NUMBER, to: NUMBER }),
        kind('tune', {
          channel: TEXT,
          branch: TEXT,
          values: { type: 'object', additionalProperties: { type: ['number', 'null'] } },
        }),
        kind('judge', { decision: { enum: ['accept', 'reject'] } }, { channel: TEXT }),
        kind('label', { name: TEXT, value: { type: ['string', 'null'] } }),
        kind('reset', {}),
        kind('explain', { time: TEXT }),
        kind('undo', {}),
      ],
    },
  },
};
