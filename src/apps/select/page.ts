import type { Recording } from '../../core/model/recording.js';
import { VERSION } from '../../core/version.js';
import { chart, type Mark } from '../../plugins/output/charts/chart.js';
import { svgText } from '../../plugins/output/charts/svg-text.js';
import { colourOf, GREY, INK } from '../../plugins/output/charts/svg.js';
import { escapeMarkup } from '../../toolkit/text.js';
import type { Layout } from './layout.js';
import { verdictOn, type RecordSet } from './rules.js';
import type { Selection } from './selection.js';
import type { Settings } from './settings.js';
import type { Target } from './target.js';

export interface PageParts {
  readonly selection: Omit<Selection, 'written'>;
  readonly target: Target;
  readonly layout: Layout;
  readonly settings: Settings;
  /** The name and SHA-256 of the pool's table. */
  readonly source: string;
  readonly credits: ReadonlyMap<string, string>;
  /** The scaled records with their fling, and without. */
  readonly twins?: readonly [readonly Recording[], readonly Recording[]];
}

const STYLE = `body{font:14px/1.5 system-ui,sans-serif;color:${INK};max-width:64rem;margin:2rem auto;padding:0 1rem}
table{border-collapse:collapse}td,th{padding:.15rem 1rem .15rem 0;text-align:left;vertical-align:top}th{border-bottom:1px solid}
body>svg{max-width:100%;height:auto;vertical-align:top}p{overflow-wrap:anywhere}table,svg{break-inside:avoid}h2{break-after:avoid}`;

const SPECTRA = {
  pairs: 'the mean of its two horizontals',
  all: 'the mean of its two horizontals, and its vertical, under one factor',
  single: 'that of one component',
  rotD50: 'its RotD50',
  rotD100: 'its RotD100',
};

const tag = (name: string) => (text: string) => `<${name}>${escapeMarkup(text)}</${name}>`;
const [h2, p] = [tag('h2'), tag('p')];
const fixed = (value: number | undefined, digits: number) => value?.toFixed(digits) ?? '';

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[], name: string) => `<tr>${cells.map(tag(name)).join('')}</tr>`;
  return `<table>${line(heads, 'th')}${rows.map((row) => line(row, 'td')).join('')}</table>`;
}

/** One page that needs nothing else, and prints. */
export function page({ selection, target, layout, settings, source, credits, twins }: PageParts): string {
  const { set, alternatives, candidates, left_out, warnings } = selection;
  const title = `${set.records.length} records for ${target.title}`;
  const leftOut = Object.entries(left_out).map(([reason, count]) => `${count} ${reason}`);
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    `${tag('title')(title)}<style>${STYLE}</style>${tag('h1')(title)}`,
    ...(target.parameters ? [p(`Target: ${target.parameters}.`)] : []),
    ...plotsOf(set, layout, target),
    h2('Rules'),
    table(
      ['Rule', 'Found', 'Verdict'],
      set.rules.map((rule) => [rule.rule, rule.found, verdictOn(rule)]),
    ),
    ...warnings.map(p),
    h2('Records'),
    ...recordsOf(set),
    ...(twins ? [h2('With and without the fling'), flingTable(twins)] : []),
    ...alternatives.flatMap((other, i) => [h2(`Alternative ${i + 1}`), ...recordsOf(other)]),
    h2('Credits'),
    table(
      ['Record', 'Network', 'Credit'],
      set.records.map(({ record, network }) => [
        record,
        network,
        credits.get(record) || 'Not stated: cite the network, and the makers of the pool',
      ]),
    ),
    h2('Method'),
    p(
      `A record's spectrum is ${SPECTRA[settings.component]}. The rules were held at ${layout.periods_s.join(', ')} s. ` +
        `The misfit δ is the root mean square, over those periods, of the scaled spectrum over the target, less one. ` +
        `Factors lie from 1/${settings.maxScale} to ${settings.maxScale}.`,
    ),
    p(
      `Chosen from ${candidates} candidates${settings.where.length > 0 ? ` with ${settings.where.join(' and ')}` : ''}. ` +
        `Rows left out: ${leftOut.join(', ') || 'none'}.`,
    ),
    p(
      `Pool: ${source}. Made by groundline ${VERSION}. Check the rules against the edition of the code that binds you.`,
    ),
    '</html>\n',
  ].join('\n');
}

function recordsOf({ records, mean_misfit, record_misfit }: RecordSet): string[] {
  return [
    table(
      ['Record', 'Scale', 'δ', 'Magnitude', 'Epicentre (km)', 'Vs30 (m/s)', 'Scaled offset (cm)', 'Remarks'],
      records.map((one) => [
        [one.record, one.axis].filter(Boolean).join(' '),
        String(one.scale),
        fixed(one.misfit, 3),
        fixed(one.magnitude, 1),
        fixed(one.distance_km, 1),
        fixed(one.vs30_m_s, 0),
        fixed(one.offset_cm && one.offset_cm * one.scale, 1),
        [one.pulse && 'pulse', one.grade !== 'good' && one.grade, one.doubts].filter(Boolean).join(', '),
      ]),
    ),
    p(`δ of the mean is ${fixed(mean_misfit, 4)}. That of single records is ${fixed(record_misfit, 3)} on average.`),
  ];
}

function plotsOf({ records, ratios }: RecordSet, { parts, periods_s: x }: Layout, { band }: Target): string[] {
  return parts.flatMap(({ name, target_g }, k) =>
    [target_g, x.map(() => 1)].map((base) => {
      const times = (factor: number) => base.map((value) => factor * value);
      const of = (all: readonly number[]) => base.map((value, i) => value * all[k * x.length + i]);
      const limits: Mark =
        band[1] < Infinity
          ? { kind: 'band', x, y: times(band[0]), y2: times(band[1]), colour: colourOf(0), opacity: 0.15 }
          : { kind: 'line', x, y: times(band[0]), colour: colourOf(0), dashed: true };
      const marks: Mark[] = [
        { ...limits, label: band[1] < Infinity ? 'band for the mean' : 'least for the mean' },
        ...records.map((one, i): Mark => ({
          kind: 'line',
          x,
          y: of(one.ratios),
          colour: GREY,
          label: i ? undefined : 'scaled records',
        })),
        { kind: 'line', x, y: base, colour: INK, size: 2, label: 'target' },
        { kind: 'line', x, y: of(ratios), colour: colourOf(1), size: 2.5, label: 'mean' },
      ];
      const y = { label: base === target_g ? 'Spectral acceleration (g)' : 'Spectrum over target' };
      return svgText(chart({ title: `The ${name}`, width: 500, height: 340, x: { label: 'Period (s)' }, y, marks }));
    }),
  );
}

function flingTable([kept, removed]: NonNullable<PageParts['twins']>): string {
  const rows = kept.flatMap(({ id, components }, i) =>
    components.map(({ channel, measures }, k) => {
      const twin = removed[i].components[k];
      const both = (name: string) => `${fixed(measures[name]?.value, 1)} / ${fixed(twin.measures[name]?.value, 1)}`;
      return [
        `${id} ${channel}`,
        ...['pd_cm', 'pgd_cm', 'pgv_cm_s', 'pga_cm_s2', 'sd_t3_000_cm'].map(both),
        twin.labels.sine_pulse ?? 'none found',
      ];
    }),
  );
  return table(
    ['With / without', 'Offset (cm)', 'PGD (cm)', 'PGV (cm/s)', 'PGA (cm/s²)', 'SD at 3 s (cm)', 'Fling'],
    rows,
  );
}
