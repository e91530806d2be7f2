import { escapeMarkup } from '../../toolkit/text.js';
import type { Manifest } from './layout.js';

/** DataCite's codes for a value that is unavailable, and for one that is to be assigned. */
const [UNAVAILABLE, TO_BE_ASSIGNED] = ['(:unav)', '(:tba)'];

/** Whose data a release holds, and on what terms. */
export interface Credits {
  readonly centres: readonly string[];
  readonly citations: readonly string[];
  readonly licences: readonly string[];
}

export const titleOf = ({ name, publisher }: Manifest): string =>
  `${publisher?.archive ?? 'Processed strong-motion records'}, release ${name}`;

/** Without the resolver's address, which people paste with it. */
export const plainDoi = (doi: string): string => doi.trim().replace(/^(https?:\/\/(dx\.)?doi\.org\/|doi:\s*)/i, '');

/** The metadata for a release's DOI, in version 4 of DataCite's schema. */
export function dataciteXml(manifest: Manifest, { centres, citations, licences }: Credits): string {
  const { name, doi, created, publisher, previous, recordings, pipeline, pipeline_hash, software } = manifest;
  const institution = publisher?.institution ?? UNAVAILABLE;
  const related = (relationType: string, other?: string) =>
    other ? [element('relatedIdentifier', plainDoi(other), { relatedIdentifierType: 'DOI', relationType })] : [];
  const organisation = { nameType: 'Organizational' };
  const description = (descriptionType: string, text: string) => element('description', text, { descriptionType });
  const body = [
    element('identifier', doi ?? TO_BE_ASSIGNED, { identifierType: 'DOI' }),
    ...list('creators', list('creator', [element('creatorName', institution, organisation)])),
    ...list('titles', [element('title', titleOf(manifest))]),
    element('publisher', institution),
    element('publicationYear', created.slice(0, 4)),
    element('resourceType', 'Processed accelerograms', { resourceTypeGeneral: 'Dataset' }),
    ...list(
      'contributors',
      centres.flatMap((centre) =>
        list('contributor', [element('contributorName', centre, organisation)], ' contributorType="Distributor"'),
      ),
    ),
    ...list('dates', [element('date', created.slice(0, 10), { dateType: 'Issued' })]),
    ...list('relatedIdentifiers', [
      ...related('IsVersionOf', publisher?.doi),
      ...related('IsNewVersionOf', previous?.doi),
    ]),
    ...list('sizes', [element('size', `${recordings} recordings`)]),
    element('version', name),
    ...list(
      'rightsList',
      licences.map((licence) => element('rights', licence)),
    ),
    ...list('descriptions', [
      description(
        'Abstract',
        `${recordings} processed earthquake recordings, each with the audit trail of its processing.`,
      ),
      description(
        'Methods',
        `Pipeline ${pipeline} (hash ${pipeline_hash}); released with groundline ${software.groundline}.`,
      ),
      ...citations.map((citation) => description('Other', `Cite: ${citation}`)),
    ]),
  ];
  const schema = ` xmlns="http://datacite.org/schema/kernel-4" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://datacite.org/schema/kernel-4 https://schema.datacite.org/meta/kernel-4.5/metadata.xsd"`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...list('resource', body, schema), ''].join('\n');
}

function element(name: string, text: string, attributes: Record<string, string> = {}): string {
  const given = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
  return `<${name}${given.join('')}>${escapeMarkup(text)}</${name}>`;
}

function list(name: string, lines: readonly string[], attributes = ''): string[] {
  return lines.length === 0 ? [] : [`<${name}${attributes}>`, ...lines.map((line) => `  ${line}`), `</${name}>`];
}
