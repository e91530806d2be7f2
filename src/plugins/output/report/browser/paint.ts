// What is painted under a panel's lines.
import type uPlot from 'uplot';
import { figureOf } from '../../charts/svg.js';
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
export function paintTripartite(plot: uPlot): void {
  const { min: short_s = 1, max: long_s = 1 } = plot.scales.x;
  const { min: low = 1, max: high = 1 } = plot.scales.y;
  const named: number[][] = [];
  within(plot, '#66707c', 1, (context) => {
    Object.assign(context, {
      font: `${10 * devicePixelRatio}px system-ui, sans-serif`,
      textBaseline: 'bottom',
      textAlign: 'center',
    });
    for (const [unit, power] of [
      ['cm', -1],
      ['cm/s²', 1],
    ] as const) {
      for (let decade = -6; decade <= 5; decade++) {
        const level = Number(`1e${decade}`);
        const psv = (period_s: number) => level * (period_s / (2 * Math.PI)) ** power;
        const periods = [low, high].map((value) => 2 * Math.PI * (value / level) ** power);
        const ends = [Math.max(short_s, Math.min(...periods)), Math.min(long_s, Math.max(...periods))];
        if (ends[0] >= ends[1]) continue;
        context.globalAlpha = 0.3;
        context.stroke(pathOf(plot, { x: ends, y: ends.map(psv) }));

        // Each is named as near its lower end, where spectra seldom lie, as the other names allow.
        const [from, to] = ends.map((at) => [plot.valToPos(at, 'x', true), plot.valToPos(psv(at), 'y', true)]);
        const length_px = Math.hypot(to[0] - from[0], to[1] - from[1]) / devicePixelRatio;
        const spot = [44, 84, 124]
          .filter((along_px) => along_px + 36 < length_px)
          .map((along_px) => (power > 0 ? along_px / length_px : 1 - along_px / length_px))
          .map((part) => from.map((start, axis) => start + part * (to[axis] - start)))
          .find(([x, y]) => named.every((other) => Math.hypot(x - other[0], y - other[1]) > 42 * devicePixelRatio));
        if (!spot) continue;
        named.push(spot);
        context.save();
        context.globalAlpha = 1;
        context.translate(spot[0], spot[1]);
        context.rotate(Math.atan2(to[1] - from[1], to[0] - from[0]));
        context.fillText(`${figureOf(level)} ${unit}`, 0, 0);
        context.restore();
      }
    }
  });
}
