import type { Component, Spectrum } from '../../core/api.js';
import { extentOf, type Mark } from '../../plugins/output/charts/chart.js';
import { accelerationOf, directionOf } from '../../plugins/output/charts/display.js';
import { colourOf, dashOf, GREY, INK } from '../../plugins/output/charts/svg.js';
import { sketchedFourier } from '../../plugins/output/report/fourier.js';
import { mean, minus } from '../../signal/index.js';
import { ordinatesOf } from '../../toolkit/ordinates.js';
import { columnWidth, headingOf, wrapped, type Sheet } from './sheet.js';
import type { Subject } from './subject.js';

type Line = Pick<Spectrum, 'abscissae' | 'values'>;

interface Row {
  readonly x: string;
  readonly y: string;
  of(component: Component): Line | undefined;
}

const DAMPING = 0.05;
/** From 0.01 s to 10 s. */
const PERIODS_S = Array.from({ length: 121 }, (_, i) => 10 ** (i / 40 - 2));

/** The pipeline's own spectrum, where it has this damping. */
const response = (key: 'sa' | 'sd', y: string): Row => ({
  x: 'period (s)',
  y,
  of: (component) =>
    component.spectra[key]?.damping === DAMPING
      ? component.spectra[key]
      : {
          abscissae: new Float64Array(PERIODS_S),
          values: ordinatesOf(component, { periods_s: PERIODS_S, damping: DAMPING })[key],
        },
});

const ROWS: Record<'spectra' | 'fourier', readonly Row[]> = {
  spectra: [response('sa', 'SA, 5% damping (cm/s²)'), response('sd', 'SD, 5% damping (cm)')],
  fourier: [{ x: 'frequency (Hz)', y: 'Fourier amplitude (cm/s)', of: ({ acc, dt_s }) => sketchedFourier(acc, dt_s) }],
};

/** A column for each channel, with the branches overlaid. */
export function spectraSheet({ branches, input }: Subject, kind: keyof typeof ROWS, withRaw = false): Sheet {
  const all = branches.flatMap(({ name, recording }, i) =>
    recording.components.map((component) => ({
      component: input ? component : levelled(component),
      look:
        branches.length > 1 || withRaw
          ? { label: branches.length > 1 ? name : 'corrected', colour: colourOf(i), dashed: dashOf(i) }
          : { colour: INK },
    })),
  );
  const raws = (withRaw ? (input?.components ?? []) : []).map((one) => ({
    component: levelled(one),
    look: { label: 'raw', colour: GREY },
  }));
  const columns = [...new Set(all.map(({ component }) => component.channel))].map((channel) =>
    [...raws, ...all].filter(({ component }) => component.channel === channel),
  );
  const rows = ROWS[kind].map((row, place) => {
    const marks = columns.map((column) =>
      column.flatMap(({ component, look }): Mark[] => {
        const line = row.of(component);
        return line ? [{ kind: 'line', x: line.abscissae, y: line.values, size: 1.3, ...look }] : [];
      }),
    );
    const [low, high] = extentOf(
      marks.flat().map(({ y }) => y),
      true,
    );
    return columns.map((column, i) => {
      const { component } = column[column.length - 1];
      return {
        name: component.channel,
        title: place === 0 ? [component.channel, directionOf(component)].filter(Boolean).join(', ') : undefined,
        width: columnWidth(columns.length),
        height: 250,
        x: { label: row.x, log: true },
        y: { label: row.y, log: true, domain: [Math.max(low, high / 1e7), high] as const },
        marks: marks[i],
        legend: false,
      };
    });
  });
  return { rows: wrapped(rows), heading: headingOf(branches[0].recording, input) };
}

/** In cm/s²; and, unless it has been processed, without its mean, which would fill the long periods. */
function levelled(component: Component): Component {
  const acc = accelerationOf(component);
  if (!acc)
    throw new Error(`${component.channel} is in ${component.uncalibrated}, so it has no spectrum; process it first`);
  if (acc.some(Number.isNaN)) throw new Error(`${component.channel} has a gap, so it has no spectrum`);
  return { ...component, acc: component.history === 'processed' ? acc : minus(acc, mean(acc)) };
}
