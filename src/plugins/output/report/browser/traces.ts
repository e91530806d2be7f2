import type { Mark as StillMark } from '../../charts/chart.js';
import { GREY, INK } from '../../charts/svg.js';
import type { ChannelView, Motion, Result } from '../data.js';
import type { Look } from './look.js';
import type { Mark } from './marks.js';
import { paintBand, paintFan, paintOutside } from './paint.js';
import type { PanelSpec, Series } from './panel-spec.js';
import { lineXY, pointsXY, type XY } from './unpack.js';

const TIME = { x: ['time from the earliest sample', 's'], height: 128, stacked: true } as const;
/** In the order in which they occur. */
const POINTS = ['t1_s', 't3_s', 't2_s'] as const;
const RAW_ALONE = '#66707c';

const curvesOf = ({ curves, offset_s }: Result, role: string): XY[] =>
  curves.filter((curve) => curve.role === role).map((curve) => pointsXY(curve, offset_s));

/** A channel's acceleration, the baseline fitted to its raw velocity, its velocity and its displacement. */
export function tracePanels(channel: ChannelView, look: Look): (PanelSpec | undefined)[] {
  const results = look.shown(channel);
  const seriesOf = (trace: keyof Motion): Series[] => {
    const raw = look.raw || results.length === 0 ? channel.raw[trace] : undefined;
    const loose = trace !== 'acc' && !look.fitRaw;
    const shift = trace === 'acc' && results.length > 0 ? channel.rawShift : undefined;
    return [
      ...(raw ? [{ ...lineXY(raw), label: 'raw', colour: results.length > 0 ? GREY : RAW_ALONE, loose, shift }] : []),
      ...results.flatMap(({ branch, [trace]: line }) =>
        line
          ? {
              ...lineXY(line),
              label: look.label(branch),
              // Dashes would be lost in an acceleration.
              dash: trace === 'acc' ? undefined : look.dash(branch),
              colour: look.colour(branch),
              width: { acc: 0.8, vel: 1, dis: 1.5 }[trace],
            }
          : [],
      ),
    ];
  };
  const [acc, vel, dis] = (['acc', 'vel', 'dis'] as const).map(seriesOf);
  return [
    { ...TIME, title: 'Acceleration', y: 'cm/s²', series: acc, ...cutOf(channel, results, look) },
    baselinePanel(channel, results, look),
    { ...TIME, title: 'Velocity', y: 'cm/s', series: vel },
    displacementPanel(dis, results, look),
  ];
}

/** Where branches cut differently, the time that they share. */
export function cutWindow({ input_s = [0, 0] }: ChannelView, results: readonly Result[]): [number, number] {
  const windows = [input_s, ...results.flatMap(({ window_s }) => (window_s ? [window_s] : []))];
  return [Math.max(...windows.map(([start]) => start)), Math.min(...windows.map(([, end]) => end))];
}

function cutOf(channel: ChannelView, results: readonly Result[], look: Look): Pick<PanelSpec, 'marks' | 'under'> {
  const { input_s } = channel;
  const [from, to] = cutWindow(channel, results);
  if (!input_s) return {};
  const mark = (handle: 'from' | 'to', name: string, at: number): Mark => ({
    at,
    label: name.toLowerCase(),
    colour: INK,
    title: look.title(`${name} of the cut`, channel),
    row: handle === 'from' ? 0 : -1,
    move: look.mover?.(handle, channel),
  });
  return {
    marks: [mark('from', 'Start', from), mark('to', 'End', to)].filter(
      ({ at, move }) => move ?? (at > input_s[0] && at < input_s[1]),
    ),
    under: (plot) => paintOutside(plot, from, to),
  };
}

function baselinePanel(channel: ChannelView, results: readonly Result[], look: Look): PanelSpec | undefined {
  const fitted = results.filter(
    ({ curves, measures }) => curves.some(({ role }) => role === 'baseline') || 't1_s' in measures,
  );
  if (fitted.length === 0) return undefined;
  const raw = channel.raw.vel ? [{ ...lineXY(channel.raw.vel), label: 'raw', colour: GREY }] : [];
  const baselines = fitted.flatMap((result) =>
    curvesOf(result, 'baseline').map((line) => ({
      ...line,
      label: look.branches.length > 1 ? result.branch : 'baseline',
      dash: look.dash(result.branch),
      colour: look.colour(result.branch),
      width: 1.8,
    })),
  );
  const marksOf = (result: Result): Mark[] =>
    POINTS.filter((name) => name in result.measures).map((name) => {
      const label = name.slice(0, 2).toUpperCase();
      return {
        at: result.measures[name],
        label,
        colour: look.colour(result.branch),
        title: look.title(label, channel, result),
        row: { t1_s: 0, t3_s: -1, t2_s: 1 }[name],
        move: look.mover?.(name, channel, result),
      };
    });
  return {
    ...TIME,
    title: 'Raw velocity, baseline',
    y: 'cm/s',
    series: [...raw, ...baselines],
    marks: fitted.flatMap(marksOf),
  };
}

function displacementPanel(series: readonly Series[], results: readonly Result[], look: Look): PanelSpec {
  const around = results.map((result) => ({
    colour: look.colour(result.branch),
    fan: curvesOf(result, 'candidate'),
    band: [...curvesOf(result, 'lower'), ...curvesOf(result, 'upper')],
  }));
  const references = results.flatMap(({ curves, offset_s, branch }) =>
    curves
      .filter(({ role }) => role === 'reference')
      .map((curve): Series => {
        const style =
          curve.name === 'GNSS'
            ? { colour: INK, width: 1.4, dash: [5, 3] }
            : { colour: look.colour(branch), dash: [1, 3], mute: true };
        return { ...pointsXY(curve, offset_s), label: curve.name, ...style };
      }),
  );
  return {
    ...TIME,
    title: 'Displacement',
    y: 'cm',
    height: 176,
    stacked: false,
    series: [...series, ...references],
    extras: around.flatMap(({ fan, band }) => [...fan, ...band]),
    backdrop: () =>
      around.flatMap(({ colour, fan, band }): StillMark[] => [
        ...fan.map(
          ({ x, y }) => ({ kind: 'line', x, y, colour, opacity: 0.25, label: 'near-best candidates' }) as const,
        ),
        ...(band.length === 2
          ? [{ kind: 'band', ...band[0], y2: band[1].y, colour, label: '90% interval' } as const]
          : []),
      ]),
    under(plot) {
      for (const { colour, fan, band } of around) {
        paintFan(plot, fan, colour);
        if (band.length === 2) paintBand(plot, band[0], band[1], colour);
      }
    },
  };
}
