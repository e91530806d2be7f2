import type { Overview, TableRow } from '../data.js';
import { amplitudesByDistance, stationMap } from '../figures/stations.js';
import { linkTo, remember, settings } from './address.js';
import { choice, fill, fitting, h, keepingFocus } from './dom.js';
import { chartElement } from './save.js';
import { titleOf } from './words.js';

const PEAKS = ['pga_cm_s2', 'pgv_cm_s'];

/** One event's stations on a map, and their amplitudes against distance. */
export function stationsPage({ events, branches, columns }: Overview, all: readonly TableRow[]): HTMLElement {
  const element = h('article');
  const ids = [...events.map(({ id }) => id), ...(all.some((row) => row.drawn && !row.event) ? [''] : [])];
  const chosen = (name: string, values: readonly string[]) =>
    values.find((value) => value === settings().get(name)) ?? values[0];
  const choose = (name: string) => (value: string) => (
    remember({ [name]: value || undefined }),
    keepingFocus(() => show(name === 'event' ? value : shown))
  );
  let shown = '';
  const show = (id: string): HTMLElement => {
    shown = id;
    const branch = chosen('branch', branches);
    const rows = all.filter(({ event = '', code }) => event === id && code !== '');
    const peaks = PEAKS.filter((name) => columns.includes(name));
    const layout = (width: number) => ({ width: fitting(width), link: linkTo });
    return fill(
      element,
      h('header', {}, h('h1', {}, id ? `The stations of ${id}` : 'Stations without an event')),
      h(
        'div',
        { className: 'controls' },
        ids.length > 1 &&
          choice(
            'Event',
            ids.map((one) => [one, one || 'none'] as const),
            id,
            choose('event'),
          ),
        branches.length > 1 && choice('Branch', branches, branch, choose('branch')),
        h(
          'span',
          { className: 'hint' },
          'Amplitudes are of the largest recorded component. Click a station to open it.',
        ),
      ),
      h(
        'div',
        { className: 'study' },
        h('div', {}, chartElement(stationMap(rows, events.find((event) => event.id === id)?.place, layout(640)))),
        h(
          'div',
          {},
          peaks.map((peak) => chartElement(amplitudesByDistance(rows, branch, peak, titleOf(peak), layout(520)))),
        ),
      ),
    );
  };
  return show(chosen('event', ids) ?? '');
}
