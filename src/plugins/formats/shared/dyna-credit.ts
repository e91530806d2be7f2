import { parseTime, type Outcome } from '../../../core/api.js';
import type { Product } from '../../../toolkit/index.js';
import { termsOf } from './imprint.js';

type Fields = Record<string, string | undefined>;

/** DYNA's fields from DATA_LICENSE to ORIGINAL_DATA_CREATOR. What the input's header says of its terms stays. */
export function creditFields({ trail }: Outcome, { branch, component: { header } }: Product): Fields {
  const { publisher, contact, licence, citation, doi, source } = termsOf(trail, { header });
  const isResult = branch !== undefined;
  const software = `groundline ${trail.software.groundline}`;
  const maker = publisher ? `${publisher}${contact ? ` (${contact})` : ''}, with ${software}` : software;
  const cited = [citation, doi && !citation?.includes(doi) && `doi: ${doi}`].filter(Boolean).join(' ');
  // A result has a new creator, so the input's moves down.
  const earlier = isResult && !/\bgroundline \d/.test(header.DATA_CREATOR ?? '') ? header.DATA_CREATOR : undefined;
  return {
    DATA_LICENSE: licence,
    DATA_CITATION: header.DATA_CITATION || cited,
    DATA_CREATOR: isResult ? maker : header.DATA_CREATOR,
    ORIGINAL_DATA_MEDIATOR_CITATION: header.ORIGINAL_DATA_MEDIATOR_CITATION,
    ORIGINAL_DATA_MEDIATOR: header.ORIGINAL_DATA_MEDIATOR || source,
    ORIGINAL_DATA_CREATOR_CITATION: header.ORIGINAL_DATA_CREATOR_CITATION || trail.credit?.citation,
    ORIGINAL_DATA_CREATOR: header.ORIGINAL_DATA_CREATOR || earlier,
  };
}

/** The date that a file gives for its making. The time of writing would make two runs differ. */
export function timestampOf({ trail }: Outcome, { recording, component }: Product): bigint {
  return parseTime(trail.publisher?.date ?? '') ?? component.start_ns ?? recording.event?.time_ns ?? 0n;
}
