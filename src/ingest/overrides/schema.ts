import type { Json } from '../../core/json.js';

export interface WrittenOverrides {
  readonly overrides:
    | readonly {
        readonly record: string | number;
        readonly channel?: string | number | null;
        readonly set?: Readonly<Record<string, Json>> | null;
        readonly labels?: Readonly<Record<string, string>> | null;
        readonly decision?: string | null;
        readonly clear?: readonly string[] | null;
        readonly undo?: string | null;
        readonly reason?: string | number | null;
        readonly analyst?: string | number | null;
        readonly time?: string | null;
      }[]
    | null;
}

/** The JSON Schema of an overrides file in YAML. */
export const OVERRIDES_SCHEMA = {
  type: 'object',
  required: ['overrides'],
  additionalProperties: false,
  properties: {
    $schema: { type: 'string' },
    version: { enum: [1, 2], description: 'The version of this format. It may be left out.' },
    overrides: {
      type: ['array', 'null'],
      items: {
        type: 'object',
        required: ['record'],
        additionalProperties: false,
        properties: {
          record: {
            type: ['string', 'integer'],
            description: "A recording's id; or its start, or its station's code, if that fits only one recording.",
          },
          channel: { type: ['string', 'integer', 'null'], description: 'One component. Without it, all of them.' },
          set: { type: ['object', 'null'], description: 'Options, each as ID.OPTION or as OPTION alone.' },
          labels: {
            type: ['object', 'null'],
            additionalProperties: { type: 'string' },
            description: 'Labels that hold whatever the steps find, such as the trigger class.',
          },
          decision: { type: ['string', 'null'], examples: ['accept', 'reject'], description: 'accept or reject.' },
          clear: {
            type: ['array', 'null'],
            items: { type: 'string' },
            description: 'Earlier choices that no longer hold: options, labels, "decision" or "all".',
          },
          undo: { type: ['string', 'null'], description: 'The time of an earlier decision that counts as never made.' },
          analyst: { type: ['string', 'number', 'null'], description: 'Who decided.' },
          time: { type: ['string', 'null'], description: 'When, such as 2024-05-17T09:30:00Z.' },
          reason: { type: ['string', 'number', 'null'], description: 'Why. It enters the audit trail.' },
        },
      },
    },
  },
} as const;
