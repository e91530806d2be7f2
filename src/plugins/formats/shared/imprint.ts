import type { Component, Outcome, Site, Trail } from '../../../core/api.js';
import type { Product } from '../../../toolkit/index.js';

/** What a file tells of its own making, as far as its format has room. Nothing in it is proven. */
export type Imprint = Partial<Record<(typeof IMPRINT_KEYS)[number], string>>;

/** In the order in which they claim room. `source` is the data centre of the input. */
export const IMPRINT_KEYS = [
  ...(['hash', 'pipeline', 'branch', 'grade', 'doubts', 'housing', 'floor', 'publisher', 'licence'] as const),
  ...(['source', 'archive', 'doi', 'contact', 'source_citation', 'citation'] as const),
];

export function imprintOf({ trail }: Outcome, { branch, recording: { station }, component }: Product): Imprint {
  return imprintFrom({
    hash: trail.pipeline_hash,
    pipeline: trail.pipeline.name,
    branch,
    grade: component.grade,
    doubts: component.doubts?.join(' '),
    housing: station.housing,
    floor: station.floor?.toString(),
    ...termsOf(trail, component),
  });
}

/** Who publishes a record, and whose data it rests on. The input's own licence wins over the publisher's. */
export function termsOf({ publisher, credit }: Trail, { header }: Pick<Component, 'header'>): Imprint {
  return imprintFrom({
    publisher: publisher?.institution,
    licence: header.DATA_LICENSE || credit?.licence || publisher?.licence,
    source: credit?.centre || header.ORIGINAL_DATA_MEDIATOR,
    archive: publisher?.archive,
    doi: publisher?.doi,
    contact: publisher?.contact,
    source_citation: credit?.citation || header.ORIGINAL_DATA_CREATOR_CITATION || header.DATA_CITATION,
    citation: publisher?.citation,
  });
}

/** The fields of an imprint among others, each on one line. */
export function imprintFrom(fields: Readonly<Record<string, unknown>>): Imprint {
  const texts = IMPRINT_KEYS.map((key) => [key, typeof fields[key] === 'string' ? oneLine(fields[key]) : '']);
  return Object.fromEntries(texts.filter(([, text]) => text !== '')) as Imprint;
}

export const oneLine = (text: string): string => text.replace(/[\x00-\x1f\x7f\x85\u2028\u2029]+/g, ' ').trim();

/** The fields that fit into `room` characters once encoded. One that does not is left out whole: half a licence misleads. */
export function within(imprint: Imprint, room: number, encoded: (field: Imprint) => string): Imprint {
  const fits = ([key, text]: [string, string]) => {
    const { length } = encoded({ [key]: text });
    if (length > room) return false;
    room -= length + 1;
    return true;
  };
  return Object.fromEntries(Object.entries(imprint).filter(fits));
}

const HOUSINGS = ['free-field', 'borehole', 'building', 'structure'] as const;

export const housingNamed = (text = ''): Site['housing'] => HOUSINGS.find((one) => one === text);

/** What an imprint says of a site, so that a file that is read again keeps its housing and its credit. */
export function siteIn({ housing, floor, licence, source: centre, source_citation: citation }: Imprint): Site {
  return {
    ...(housingNamed(housing) && { housing: housingNamed(housing) }),
    ...(Number.isFinite(Number(floor)) && { floor: Number(floor) }),
    ...((licence ?? centre ?? citation) !== undefined && { credit: { centre, citation, licence } }),
  };
}
