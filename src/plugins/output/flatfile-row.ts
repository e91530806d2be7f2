import {
  horizontals,
  isVertical,
  type Branch,
  type Component,
  type Recording,
  type TrailStep,
} from '../../core/api.js';
import { peakIndex } from '../../signal/index.js';
import { ESM_MEASURES, withMotion } from '../../toolkit/index.js';
import { AXES } from './flatfile-columns.js';
import { gradeCells } from './flatfile-grades.js';
import { DISTANCES, headerNumber, metadataCells, type Cells } from './flatfile-metadata.js';
import { spectralCells } from './flatfile-spectra.js';

export interface FlatRow {
  readonly periods_s: readonly number[];
  readonly cells: Cells;
  /** The prefix of each channel's columns. Version 1 of the writer stored none. */
  readonly prefixes?: Readonly<Record<string, string>>;
}

const SHORT_NAMES = new Map(Object.entries({ ...ESM_MEASURES, highpass_hz: 'hp', lowpass_hz: 'lp', pd_cm: 'pd' }));
const SIGNED = { pga_cm_s2: 'acc', pgv_cm_s: 'vel', pgd_cm: 'dis' } as const;

export function flatRow(branch: Branch, input: Recording, spectralSteps: readonly TrailStep[]): FlatRow {
  const { recording, dropped } = branch;
  const { components } = recording;
  const prefixed = withPrefixes(branch, input);
  const { periods_s, cells: spectral } = spectralCells(branch, prefixed, spectralSteps);
  const lost = dropped.some(({ status }) => status === 'failed') ? 'failed' : 'rejected';
  const cells: Cells = Object.assign(
    recordingCells(recording),
    ...prefixed.map(([prefix, component]) => componentCells(prefix, component)),
    spectral,
    gradeCells(branch, [...prefixed, ...lostPrefixes(branch, input)]),
    metadataCells(recording, components[0] ?? input.components[0]),
    {
      record: recording.id,
      branch: branch.name,
      status: dropped.length === 0 ? 'ok' : components.length > 0 ? 'partial' : lost,
      reason: dropped.map(({ channel, reason }) => `${channel}: ${reason}`).join(' | '),
      warnings: [
        ...recording.warnings,
        ...components.flatMap(({ channel, warnings }) => warnings.map((warning) => `${channel}: ${warning}`)),
      ].join(' | '),
    },
  );
  return { periods_s, cells, prefixes: Object.fromEntries(prefixed.map(([prefix, { channel }]) => [channel, prefix])) };
}

/**
 * U and V are the horizontals by name, so east and then north; a lone one keeps the place it would have had. W is the
 * vertical. Any other component, such as FN, goes by its channel.
 */
function withPrefixes({ recording, dropped }: Branch, input: Recording): [string, Component][] {
  const level = horizontals(recording);
  const upright = recording.components.filter((component) => !component.derived && isVertical(component));
  const isSecond = ({ channel }: Component) => {
    const partner = horizontals(input).find((other) => dropped.some((lost) => lost.channel === other.channel));
    return partner ? partner.channel < channel : /(N|NS|2)$/.test(channel);
  };
  const axes: (Component | undefined)[] = level.length > 2 ? [] : [...level];
  if (level.length === 1 && isSecond(level[0])) axes.unshift(undefined);
  if (upright.length === 1) axes[2] = upright[0];
  return recording.components.map((component) => [AXES[axes.indexOf(component)] ?? component.channel, component]);
}

/** The places that the components which left the chain would have had. */
function lostPrefixes({ name, dropped }: Branch, input: Recording): [string, Component][] {
  const all = withPrefixes({ name, recording: input, dropped: [] }, input);
  return all.filter(([, { channel }]) => dropped.some((lost) => lost.channel === channel));
}

export function recordingCells({ measures, labels }: Pick<Recording, 'measures' | 'labels'>): Cells {
  const cells: Cells = { ...labels };
  for (const [name, { value }] of Object.entries(measures)) {
    const [, percent, rest] = /^rotd(\d+)_(.*)/.exec(name) ?? [];
    if (percent) cells[`rotD${percent}_${SHORT_NAMES.get(rest) ?? rest}`] = value;
    else if (!DISTANCES.includes(name)) cells[name] = value;
  }
  return cells;
}

function componentCells(prefix: string, component: Component): Cells {
  const { channel, measures, labels } = component;
  const filed = component.history === 'processed' ? component : undefined;
  const cells: Cells = {
    ...labels,
    channel_code: /^[A-Z]{2}[A-Z\d]$/.test(channel) ? channel[2] : channel,
    hp: headerNumber(filed, 'LOW_CUT_FREQUENCY_HZ'),
    lp: headerNumber(filed, 'HIGH_CUT_FREQUENCY_HZ'),
    azimuth_deg: isVertical(component) ? undefined : component.azimuth_deg,
  };
  for (const [name, { value }] of Object.entries(measures)) cells[SHORT_NAMES.get(name) ?? name] = value;
  const moving = withMotion(component);
  for (const [name, trace] of Object.entries(SIGNED)) {
    const samples = moving[trace];
    if (measures[name] && samples[peakIndex(samples)] < 0) cells[ESM_MEASURES[name]] = -measures[name].value;
  }
  return Object.fromEntries(
    Object.entries(cells).flatMap(([name, cell]) => (cell === undefined ? [] : [[`${prefix}_${name}`, cell]])),
  );
}
