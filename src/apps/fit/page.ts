import { chart, extentOf, type Axis, type Chart, type Mark } from '../../plugins/output/charts/chart.js';
import { numbersOf } from '../../plugins/output/charts/numbers.js';
import { svgText } from '../../plugins/output/charts/svg-text.js';
import { colourOf, GREY } from '../../plugins/output/charts/svg.js';
import { predict } from '../../plugins/shaking/equation.js';
import { siteClassOf } from '../../plugins/shaking/stored-fit.js';
import { csvLine, escapeMarkup } from '../../toolkit/text.js';
import { SCRIPT, STYLE } from './bundle.generated.js';
import type { Fitted } from './fitted.js';
import { comparison, hashes, remarks, titleOf } from './tables.js';

const MAX_POINTS = 2000;
const BINS = 8;
/** Distances under this are drawn at it, as a logarithmic axis has no zero. */
const NEAREST_KM = 0.1;

const tag = (name: string) => (text: string) => `<${name}>${escapeMarkup(text)}</${name}>`;

/** One page that needs nothing else: for each measure, its table and the plots of each model. `faults` are the fits that failed. */
export function page(rivals: readonly (readonly Fitted[])[], faults: readonly string[] = []): string {
  const all = rivals.flat().map(({ result }) => result);
  const title = `Prediction equations of ${all[0].table.file}`;
  const sections = rivals.flatMap((fits) => {
    const results = fits.map(({ result }) => result);
    const rows = comparison(results).map((cells) => `<tr>${cells.map(tag('td')).join('')}</tr>`);
    return [
      tag('h2')(titleOf(results[0])),
      `<table>${rows.join('')}</table>`,
      ...remarks(results).map(tag('p')),
      ...fits.flatMap((fitted) => [
        tag('h3')(fitted.result.model.name),
        ...fitted.result.warnings.map((warning) => tag('p')(`Warning: ${warning}.`)),
        ...plotsOf(fitted).map((plot) =>
          chartMarkup({ width: 500, height: 320, ...plot }, `${titleOf(fitted.result)} ${fitted.result.model.name}`),
        ),
      ]),
    ];
  });
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    `${tag('title')(title)}<style>${STYLE}</style>${tag('h1')(title)}`,
    '<p>log10 Y = a + b·m + b2·m² + (c + c2·m)·log10 r + k·r + site, with m = M − reference and r = √(R² + h²).</p>',
    ...(faults.length > 0 ? [tag('h2')('Fits that failed'), ...faults.map(tag('p'))] : []),
    ...sections,
    `<p>${hashes(all).map(tag('code')).join('<br>')}</p><script>${SCRIPT}</script></html>\n`,
  ].join('\n');
}

function chartMarkup(spec: Chart, subject: string): string {
  const name = escapeMarkup(`${subject}: ${spec.title} against ${spec.x.label}`);
  const numbers = escapeMarkup(
    numbersOf([spec])
      .map((row) => csvLine(row))
      .join(''),
  );
  return `<div class="chart" data-name="${name}" data-numbers="${numbers}">${svgText(chart(spec))}</div>`;
}

type Point = readonly [x: number, y: number];

function plotsOf(fitted: Fitted) {
  const { result, used, fit } = fitted;
  const { magnitude, distance } = result.model.definition;
  const byMagnitude: Axis = { label: [magnitude].flat().join(' or ') };
  const byDistance: Axis = { label: `${[distance].flat().join(' or ')} (km)`, log: true };
  const within = (i: number) => fit.residuals[i] - (fit.between?.[i] ?? 0);
  const kind = fit.between ? 'Within-event residuals' : 'Residuals';
  const events = new Map(
    used.map(({ event, magnitude }, i): [unknown, Point] => [event, [magnitude, fit.between?.[i] ?? 0]]),
  );
  return [
    dataPlot(fitted, byDistance),
    residualPlot(
      kind,
      byDistance,
      used.map((one, i) => [Math.max(NEAREST_KM, one.distance_km), within(i)]),
    ),
    residualPlot(
      kind,
      byMagnitude,
      used.map((one, i) => [one.magnitude, within(i)]),
    ),
    ...(fit.between ? [residualPlot('Between-event residuals', byMagnitude, [...events.values()])] : []),
  ];
}

/** At most MAX_POINTS, evenly through the table, and a note if that is not all. */
function thinned<T>(all: readonly T[]): { shown: T[]; note?: string } {
  const every = Math.ceil(all.length / MAX_POINTS);
  return { shown: all.filter((_, i) => i % every === 0), note: every > 1 ? `1 point in ${every}` : undefined };
}

/** The rows in up to four classes of magnitude, each with the curve at its mean. */
function dataPlot({ result, used }: Fitted, x: Axis) {
  const { coefficients, ranges, model } = result;
  const [least, most] = ranges.magnitude;
  const { shown, note } = thinned(used);
  const [near, far] = ranges.distance_km.map((distance_km) => Math.max(NEAREST_KM, distance_km));
  const distances = Array.from({ length: 60 }, (_, i) => near * (far / near) ** (i / 59));
  const classOf = (magnitude: number) => Math.min(3, Math.floor((4 * (magnitude - least)) / (most - least || 1)));
  const marks = [0, 1, 2, 3].flatMap((i): Mark[] => {
    const rows = shown.filter(({ magnitude }) => classOf(magnitude) === i);
    if (rows.length === 0) return [];
    const magnitude = Number(average(rows.map((one) => one.magnitude)).toFixed(1));
    const m = magnitude - model.definition.reference_magnitude;
    const curve = distances.map((distance_km) => 10 ** predict(coefficients, { m, distance_km }));
    const points = rows.map(({ distance_km, y }): Point => [Math.max(NEAREST_KM, distance_km), 10 ** y]);
    return [
      { ...dots(points), colour: colourOf(i), shape: i },
      { kind: 'line', x: distances, y: curve, colour: colourOf(i), size: 2, label: `M ${magnitude.toFixed(1)}` },
    ];
  });
  const reference = used.find(({ site }) => site && coefficients[site] === 0)?.site;
  const title = `Data and medians${reference ? ` for site class ${siteClassOf(reference)}` : ''}`;
  const linesLast = marks.toSorted((a, b) => Number(a.kind === 'line') - Number(b.kind === 'line'));
  return { title, note, x, y: { label: titleOf(result), log: true }, marks: linesLast };
}

function residualPlot(title: string, x: Axis, points: readonly Point[]) {
  const { shown, note } = thinned(points);
  const domain = extentOf([points.map(([at]) => at)], x.log);
  const sorted = points.toSorted(([a], [b]) => a - b);
  const count = Math.min(BINS, Math.floor(points.length / 5));
  const means = Array.from({ length: count }, (_, i): Point => {
    const bin = sorted.slice((i * points.length) / count, ((i + 1) * points.length) / count);
    return [bin[bin.length >> 1][0], average(bin.map(([, residual]) => residual))];
  });
  const marks: Mark[] = [
    { ...dots(shown), colour: GREY },
    { kind: 'line', x: domain, y: [0, 0], dashed: true },
    {
      ...dots(means),
      colour: colourOf(1),
      size: 4,
      shape: 1,
      label: count > 0 ? 'means of bins of equal count' : undefined,
    },
  ];
  return { title, note, x: { ...x, domain }, y: { label: 'log10 (observed / predicted)' }, marks };
}

const average = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

function dots(points: readonly Point[]): Mark {
  return { kind: 'points', x: points.map(([x]) => x), y: points.map(([, y]) => y), size: 2 };
}
