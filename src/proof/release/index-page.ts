import { basename } from 'node:path';
import type { Value } from '../../archive/catalogue/where.js';
import { escapeMarkup, plural } from '../../toolkit/text.js';
import { tallyOf, type Change } from './changes.js';
import { plainDoi, titleOf, type Credits } from './datacite.js';
import { CHANGES, SIGNATURE, SUMS, type Manifest } from './layout.js';

// One file that loads nothing, with plain relative links. Without scripts, it lists all and only cannot search.

/** The catalogue's fields that the page shows, by heading. */
export const SHOWN = {
  'Event time (UTC)': 'event_time',
  Magnitude: 'magnitude',
  'Distance (km)': 'epi_dist',
  'Vs30 (m/s)': 'vs30_m_sec',
  'PGA (cm/s²)': 'pga_cm_s2',
  'PGV (cm/s)': 'pgv_cm_s',
  Grade: 'grade',
};

export interface Entry {
  readonly record: string;
  /** By field. */
  readonly values: Readonly<Record<string, Value>>;
  readonly files: readonly string[];
}

export interface Contents {
  readonly entries: readonly Entry[];
  /** Those of the whole release. */
  readonly files: readonly string[];
  readonly credits: Credits;
  readonly changes: readonly Change[];
}

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { margin: 2rem auto; padding: 0 1rem; max-width: 78rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1rem } dt { font-weight: 600 } dd { margin: 0; overflow-wrap: anywhere }
form:not([hidden]) { display: flex; flex-wrap: wrap; gap: .5rem 1rem } label { display: grid } input { font: inherit } input[type=number] { width: 9rem }
pre, .wide { overflow-x: auto } table { border-collapse: collapse; width: 100% }
th, td { padding: .3rem .6rem; border-bottom: 1px solid #8884; text-align: left; vertical-align: top; white-space: nowrap; font-variant-numeric: tabular-nums }
details a { display: block }`;

const SCRIPT = `
const [form, count] = [document.querySelector('form'), document.querySelector('output')];
const rows = [...document.querySelectorAll('tbody tr')].map((row) => {
  const cells = [...row.cells].slice(0, -1);
  return { row, text: cells.map((cell) => cell.textContent).join(' ').toLowerCase(), cells };
});
function search() {
  const words = form.words.value.toLowerCase().split(/\\s+/);
  const limits = [...form.querySelectorAll('[data-column]')].filter((input) => input.value !== '');
  const isWithin = (cells, { dataset, valueAsNumber }) =>
    (parseFloat(cells[dataset.column].dataset.value) - valueAsNumber) * dataset.sign >= 0;
  let found = 0;
  for (const { row, text, cells } of rows) {
    const matches = words.every((word) => text.includes(word)) && limits.every((input) => isWithin(cells, input));
    row.hidden = !matches || ++found > 1000;
  }
  count.value = found + ' of ' + rows.length + ' recordings' + (found > 1000 ? '; the first 1000 are shown' : '');
}
form.hidden = false;
form.oninput = search;
form.onsubmit = () => false;
search();`;

const link = (file: string, text = file) =>
  `<a href="${escapeMarkup(file.split('/').map(encodeURIComponent).join('/'))}">${escapeMarkup(text)}</a>`;

const doiLink = (doi: string) =>
  `<a href="https://doi.org/${escapeMarkup(encodeURIComponent(plainDoi(doi)).replaceAll('%2F', '/'))}">${escapeMarkup(plainDoi(doi))}</a>`;

export function* indexPage(manifest: Manifest, { entries, files, credits, changes }: Contents): Iterable<string> {
  const { publisher, previous, doi } = manifest;
  const texts = (all: readonly (string | undefined)[]) =>
    all.flatMap((one) => (one ? escapeMarkup(one) : [])).join('<br>');
  const facts = {
    Publisher: texts([publisher?.institution, publisher?.contact]),
    Released: manifest.created.slice(0, 10),
    DOI: doi && doiLink(doi),
    "Archive's DOI": publisher?.doi && doiLink(publisher.doi),
    'Data from': texts(credits.centres),
    Licence: texts(credits.licences),
    Cite: texts(credits.citations),
    Pipeline: texts([`${manifest.pipeline}, hash ${manifest.pipeline_hash.slice(0, 12)}`]),
    Changes: previous && link(CHANGES, `Since ${previous.name}: ${tallyOf(changes)}`),
    Files: files.map((file) => link(file)).join(' · '),
  };
  const limit = (label: string, field: string, sign: number) =>
    `<label>${label}<input type="number" step="any" name="${field}" data-column="${Object.values(SHOWN).indexOf(field) + 1}" data-sign="${sign}"></label>`;
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeMarkup(titleOf(manifest))}</title>
<style>${STYLE}</style>
<h1>${escapeMarkup(titleOf(manifest))}</h1>
<dl>${Object.entries(facts)
    .map(([name, html]) => (html ? `<dt>${name}</dt><dd>${html}</dd>\n` : ''))
    .join('')}</dl>
<details><summary>Check a download</summary>
<p>Get the publisher's key from a source that you trust, not from this site, and list it in <code>allowed_signers</code>.</p>
<pre>ssh-keygen -Y verify -f allowed_signers -I SIGNER -n groundline -s ${SIGNATURE} &lt; ${SUMS}
sha256sum -c --ignore-missing ${SUMS}</pre></details>
<h2>Recordings</h2>
<form hidden><label>Station, event, date or grade<input type="search" name="words"></label>
${limit('Magnitude from', 'magnitude', 1)}${limit('Distance to (km)', 'epi_dist', -1)}${limit('PGA from (cm/s²)', 'pga_cm_s2', 1)}</form>
<p><output>${plural(entries.length, 'recording')}</output>. Distances are epicentral. Peaks are the largest, and the grade the worst, of any component and branch.</p>
<div class="wide"><table>
<thead><tr>${['Record', ...Object.keys(SHOWN), 'Download'].map((heading) => `<th scope="col">${heading}</th>`).join('')}</tr></thead>
<tbody>
`;
  for (const entry of entries) yield rowOf(entry);
  yield `</tbody></table></div>\n<script>${SCRIPT}</script>\n</html>\n`;
}

function rowOf({ record, values, files }: Entry): string {
  const cell = (value: Value = null) =>
    typeof value === 'number'
      ? `<td data-value="${value}">${Number(value.toPrecision(4))}</td>`
      : `<td>${escapeMarkup(value ?? '')}</td>`;
  const links = files.map((file) => link(file, basename(file))).join('');
  const download =
    files.length > 1 ? `<details><summary>${plural(files.length, 'file')}</summary>${links}</details>` : links;
  return `<tr>${[record, ...Object.values(SHOWN).map((field) => values[field])].map(cell).join('')}<td>${download}</td></tr>\n`;
}
