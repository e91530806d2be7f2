import { GREY } from '../../charts/svg.js';
import type { ChannelView, RecordingView, SpectrumView } from '../data.js';
import type { Look } from './look.js';
import type { Mark } from './marks.js';
import { paintTripartite, tripartiteMarks } from './paint.js';
import type { PanelSpec, Series } from './panel-spec.js';
import { pointsXY } from './unpack.js';
import { unitOf } from './words.js';

/** A branch's spectra, of a channel or of the whole recording. */
type Source = { readonly branch: string; readonly spectra: Readonly<Record<string, SpectrumView>> };

const AXES = { period_s: ['period', 's'], frequency_hz: ['frequency', 'Hz'] } as const;
const FOURIER = ['fas', 'noise_fas'];
const CORNERS = { highpass_hz: 'high-pass', lowpass_hz: 'low-pass' } as const;

export function spectrumName(key: string, { damping }: SpectrumView): string {
  const name = key.replaceAll('_', ' ').toUpperCase().replace('ROTD', 'RotD');
  return damping === undefined ? name : `${name}, ${Number((100 * damping).toPrecision(6))}% damping`;
}

/** The spectra that a reader may choose between, third parties' too, each with its name. */
export function spectrumChoices({ channels }: RecordingView): [string, string][] {
  const all = new Map(channels.flatMap(({ results }) => results.flatMap(({ spectra }) => Object.entries(spectra))));
  return [...all].flatMap(([key, spectrum]) => (FOURIER.includes(key) ? [] : [[key, spectrumName(key, spectrum)]]));
}

/** The chosen spectrum, the tripartite plot and the Fourier spectrum of a channel. */
export function spectrumPanels(channel: ChannelView, key: string, look: Look): (PanelSpec | undefined)[] {
  const results = look.shown(channel);
  return [panelOf(key, results, look), tripartite(results, look), fourier(channel, look)];
}

/** Those of the whole recording, such as RotD50. */
export function recordingSpectra({ branches }: RecordingView, look: Look): PanelSpec[] {
  const sources = branches
    .filter(({ name }) => !look.hidden.has(name))
    .map(({ name, spectra }) => ({ branch: name, spectra }));
  const keys = new Set(sources.flatMap(({ spectra }) => Object.keys(spectra)));
  return [...keys].flatMap((key) => panelOf(key, sources, look) ?? []);
}

function seriesOf(key: string, sources: readonly Source[], look: Look): Series[] {
  return sources.flatMap(({ branch, spectra }) =>
    spectra[key]
      ? {
          ...pointsXY(spectra[key]),
          label: look.label(branch),
          dash: look.dash(branch),
          colour: look.colour(branch),
          width: 1.5,
        }
      : [],
  );
}

function panelOf(key: string, sources: readonly Source[], look: Look): PanelSpec | undefined {
  const spectrum = sources.find(({ spectra }) => spectra[key])?.spectra[key];
  return (
    spectrum && {
      title: spectrumName(key, spectrum),
      x: AXES[spectrum.axis],
      y: unitOf(spectrum.unit),
      log: { x: true, y: true },
      height: 200,
      series: seriesOf(key, sources, look),
    }
  );
}

function tripartite(sources: readonly Source[], look: Look): PanelSpec | undefined {
  const panel = panelOf('sd', sources, look);
  return (
    panel && {
      ...panel,
      title: 'Tripartite',
      y: 'PSV (cm/s)',
      height: 250,
      series: panel.series.map((sd) => ({ ...sd, y: sd.y.map((sd_cm, i) => (2 * Math.PI * sd_cm) / sd.x[i]) })),
      under: paintTripartite,
      backdrop: tripartiteMarks,
    }
  );
}

function fourier(channel: ChannelView, look: Look): PanelSpec | undefined {
  const results = look.shown(channel);
  const noise = seriesOf('noise_fas', results, look).map((line) => ({
    ...line,
    label: 'noise',
    colour: '#66707c',
    dash: [2, 2],
  }));
  const raw =
    look.raw && channel.rawFas ? [{ ...pointsXY(channel.rawFas), label: 'raw', colour: GREY, width: 1.5 }] : [];
  const series = [...raw, ...noise.slice(0, 1), ...seriesOf('fas', results, look)];
  const marks = results.flatMap((result) =>
    (['highpass_hz', 'lowpass_hz'] as const)
      .filter((name) => name in result.measures)
      .map((name): Mark => ({
        at: result.measures[name],
        label: CORNERS[name],
        colour: look.colour(result.branch),
        title: look.title(`The ${CORNERS[name]} corner`, channel, result),
        row: -1 - results.indexOf(result),
        move: look.mover?.(name, channel, result),
      })),
  );
  if (series.length === 0) return undefined;
  return {
    title: 'Fourier amplitude',
    x: AXES.frequency_hz,
    y: 'cm/s',
    log: { x: true, y: true },
    height: 220,
    series,
    marks,
  };
}
