import { createHash } from 'node:crypto';
import { escapeMarkup } from '../../../toolkit/index.js';

export interface Bundle {
  readonly SCRIPT: string;
  readonly STYLE: string;
}

/**
 * A whole page. Its policy lets it run its own script and nothing else, and reach no network, except as `allowed`
 * says: further sources of scripts, and then further directives.
 */
export function pageOf(title: string, { SCRIPT, STYLE }: Bundle, data: unknown, allowed: string): string {
  const hash = createHash('sha256').update(SCRIPT).digest('base64');
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}' ${allowed}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<body>
<noscript>This page draws with JavaScript. The same numbers are in components.csv.</noscript>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${SCRIPT}</script>
</html>
`;
}
