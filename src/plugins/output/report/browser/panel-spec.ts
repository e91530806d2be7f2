import type uPlot from 'uplot';
import type { Mark as StillMark } from '../../charts/chart.js';
import type { Mark } from './marks.js';
import type { XY } from './unpack.js';

export interface Series extends XY {
  readonly label: string;
  readonly colour: string;
  readonly width?: number;
  readonly dash?: number[];
  /** It may run off the panel. */
  readonly loose?: boolean;
  /** The cursor does not read it. */
  readonly mute?: boolean;
  /** Taken off as it is drawn, but not as it is read. */
  readonly shift?: number;
}

export type Range = [number, number];

export interface PanelSpec {
  readonly title: string;
  /** The title, with the channel. */
  readonly name?: string;
  readonly y: string;
  /** The name and the unit of x. */
  readonly x: readonly [string, string];
  /** Only the lowest of a stack names its x. */
  readonly stacked?: boolean;
  readonly log?: { readonly x?: boolean; readonly y?: boolean };
  readonly height: number;
  readonly series: readonly Series[];
  /** Lines that are not listed under the cursor, but that the scale makes room for. */
  readonly extras?: readonly XY[];
  readonly marks?: readonly Mark[];
  /** Draws under the series. */
  under?(plot: uPlot): void;
  /** The same, for a saved chart. */
  backdrop?(x: Range, y: Range): StillMark[];
}
