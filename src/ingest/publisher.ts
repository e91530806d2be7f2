import { UsageError } from '../core/errors.js';
import type { Publisher } from '../core/model/publisher.js';
import { parseTime } from '../core/model/time.js';
import { readTextFile } from '../core/text/file.js';
import { readYaml } from '../core/text/yaml.js';

const MAX_BYTES = 2 ** 16;

const text = (description: string) => ({ type: ['string', 'null'], maxLength: 2000, description });

export const PUBLISHER_SCHEMA = {
  type: 'object',
  required: ['institution'],
  additionalProperties: false,
  properties: {
    institution: { type: 'string', minLength: 1, maxLength: 2000, description: 'Who publishes the archive.' },
    contact: text('An address for questions.'),
    licence: text('Such as CC-BY-4.0.'),
    license: text('Another spelling of licence.'),
    citation: text('How to cite the archive.'),
    archive: text("The archive's name."),
    doi: text("The archive's DOI, and not a release's."),
    date: text('The date that headers give for the processing, such as 2026-03-01.'),
  },
};

/** Reads the YAML or JSON of `--publisher`. Each value becomes one line, as headers need. */
export function readPublisher(path: string): Publisher {
  type Written = Record<string, string | null | undefined>;
  const { value, locate } = readYaml<Written>(readTextFile(path, MAX_BYTES), path, PUBLISHER_SCHEMA);
  const { license, ...written } = value;
  if (license && written.licence) throw new UsageError(`${locate(['license'], true)}: the licence is given twice`);
  const doi = written.doi?.trim().replace(/^(https?:\/\/(dx\.)?doi\.org\/|doi:\s*)/i, '');
  if (doi && !/^10\.\d+(\.\d+)*\/\S+$/.test(doi))
    throw new UsageError(`${locate(['doi'])}: doi is "${written.doi}"; expected one such as 10.1234/archive`);
  if (written.date && parseTime(written.date) === undefined)
    throw new UsageError(`${locate(['date'])}: date is "${written.date}"; expected one such as 2026-03-01`);
  const lines = Object.entries({ ...written, licence: written.licence ?? license, doi })
    .map(([name, given]) => [name, given?.replace(/[\s\x00-\x1f]+/g, ' ').trim()])
    .filter(([, line]) => line);
  const publisher = Object.fromEntries(lines) as Publisher;
  if (!publisher.institution) throw new UsageError(`${locate(['institution'])}: the institution is empty`);
  return publisher;
}
