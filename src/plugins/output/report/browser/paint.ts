// What is painted under a panel's lines.
import type uPlot from 'uplot';
import type { Mark } from '../../charts/chart.js';
import { figureOf, GREY, svg } from '../../charts/svg.js';
import type { XY } from './unpack.js';

function within(plot: uPlot, colour: string, alpha: number, paint: (context: CanvasRenderingContext2D) => void): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  Object.assign(ctx, { strokeStyle: colour, fillStyle: colour, globalAlpha: alpha, lineWidth: devicePixelRatio });
  paint(ctx);
  ctx.restore();
}

function pathOf(plot: uPlot, { x, y }: XY): Path2D {
  const path = new Path2D();
  x.forEach((at, i) => path.lineTo(plot.valToPos(at, 'x', true), plot.valToPos(y[i], 'y', true)));
  return path;
}

export function paintFan(plot: uPlot, lines: readonly XY[], colour: string): void {
  within(plot, colour, 0.22, (context) => lines.forEach((line) => context.stroke(pathOf(plot, line))));
}

export function paintBand(plot: uPlot, lower: XY, upper: XY, colour: string): void {
  const edge = { x: [...lower.x, ...upper.x.toReversed()], y: [...lower.y, ...upper.y.toReversed()] };
  within(plot, colour, 0.2, (context) => context.fill(pathOf(plot, edge)));
}

/** Shades what a window leaves out. */
export function paintOutside(plot: uPlot, from: number, to: number): void {
  const { left, top, width, height } = plot.bbox;
  const [start, end] = [from, to].map((at) => Math.min(Math.max(plot.valToPos(at, 'x', true), left), left + width));
  within(plot, '#000', 0.055, (context) => {
    context.fillRect(left, top, start - left, height);
    context.fillRect(end, top, left + width - end, height);
  });
}

/** On PSV against period, the diagonals of equal displacement (PSV·T/2π) and equal pseudo-acceleration (PSV·2π/T). */
function diagonals([short_s, long_s]: readonly number[], psv_cm_s: readonly number[]) {
  return (
    [
      ['cm', -1],
      ['cm/s²', 1],
    ] as const
  ).flatMap(([unit, power]) =>
    Array.from({ length: 12 }, (_, i) => Number(`1e${i - 6}`)).flatMap((level) => {
      const periods = psv_cm_s.map((value) => 2 * Math.PI * (value / level) ** power);
      const x = [Math.max(short_s, Math.min(...periods)), Math.min(long_s, Math.max(...periods))];
      const y = x.map((period_s) => level * (period_s / (2 * Math.PI)) ** power);
      return x[0] < x[1] ? { x, y, name: `${figureOf(level)} ${unit}`, rises: power > 0 } : [];
    }),
  );
}

/** Each diagonal is named as near its lower end, where spectra seldom lie, as the other names allow. */
function namesOf(lines: ReturnType<typeof diagonals>, pixelOf: (x: number, y: number) => number[], scale = 1) {
  const named: { name: string; spot: number[]; angle: number }[] = [];
  for (const { x, y, name, rises } of lines) {
    const [from, to] = x.map((at, i) => pixelOf(at, y[i]));
    const length_px = Math.hypot(to[0] - from[0], to[1] - from[1]) / scale;
    const spot = [44, 84, 124]
      .filter((along_px) => along_px + 36 < length_px)
      .map((along_px) => (rises ? along_px / length_px : 1 - along_px / length_px))
      .map((part) => from.map((start, axis) => start + part * (to[axis] - start)))
      .find(([u, v]) => named.every((other) => Math.hypot(u - other.spot[0], v - other.spot[1]) > 42 * scale));
    if (spot) named.push({ name, spot, angle: Math.atan2(to[1] - from[1], to[0] - from[0]) });
  }
  return named;
}

export function paintTripartite(plot: uPlot): void {
  const [across, up] = [plot.scales.x, plot.scales.y].map(({ min = 1, max = 1 }) => [min, max]);
  const lines = diagonals(across, up);
  const pixelOf = (x: number, y: number) => [plot.valToPos(x, 'x', true), plot.valToPos(y, 'y', true)];
  within(plot, '#66707c', 0.3, (context) => lines.forEach((line) => context.stroke(pathOf(plot, line))));
  for (const { name, spot, angle } of namesOf(lines, pixelOf, devicePixelRatio)) {
    within(plot, '#66707c', 1, (context) => {
      Object.assign(context, {
        font: `${10 * devicePixelRatio}px system-ui, sans-serif`,
        textBaseline: 'bottom',
        textAlign: 'center',
      });
      context.translate(spot[0], spot[1]);
      context.rotate(angle);
      context.fillText(name, 0, 0);
    });
  }
}

/** The same for a saved chart. */
export function tripartiteMarks(across: readonly number[], up: readonly number[]): Mark[] {
  const lines = diagonals(across, up);
  const draw: Mark['draw'] = (x, y) => [
    ...lines.map((line) =>
      svg('line', {
        x1: x(line.x[0]),
        y1: y(line.y[0]),
        x2: x(line.x[1]),
        y2: y(line.y[1]),
        stroke: GREY,
        opacity: 0.6,
      }),
    ),
    ...namesOf(lines, (u, v) => [x(u), y(v)]).map(({ name, spot, angle }) =>
      svg(
        'text',
        {
          transform: `translate(${spot.join(' ')}) rotate(${(angle * 180) / Math.PI})`,
          y: -2,
          'text-anchor': 'middle',
        },
        name,
      ),
    ),
  ];
  return [{ kind: 'custom', draw }];
}
