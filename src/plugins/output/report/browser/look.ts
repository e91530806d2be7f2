import { colourOf, dashOf } from '../../charts/svg.js';
import type { ChannelView, Handle, RecordingView, Result } from '../data.js';

/** What to do when a mark is dragged; nothing, if it is fixed.  */
export type Mover = (handle: Handle, channel: ChannelView, result?: Result) => ((to: number) => void) | undefined;

/** How a reader has chosen to see recordings. It outlasts each of them. */
export class Look {
  /** Branches, by name. */
  readonly hidden = new Set<string>();
  raw = true;
  fitRaw = false;
  response = 'sa';
  branches: readonly string[] = [];

  constructor(readonly mover?: Mover) {}

  turnTo(view: RecordingView): void {
    this.branches = view.branches.map(({ name }) => name);
  }

  colour(branch: string): string {
    return colourOf(this.branches.indexOf(branch));
  }

  dash(branch: string): number[] {
    return dashOf(this.branches.indexOf(branch));
  }

  shown({ results }: ChannelView): Result[] {
    return results.filter(({ status, branch }) => status === 'ok' && !this.hidden.has(branch));
  }

  /** A pipeline without branches has no need to name its one. */
  label(branch: string): string {
    return this.branches.length > 1 ? branch : 'corrected';
  }

  /** Names a mark in full. */
  title(name: string, { channel }: ChannelView, result?: Result): string {
    return `${name} of ${channel}${result && this.branches.length > 1 ? ` (${result.branch})` : ''}`;
  }
}
