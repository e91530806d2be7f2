// What is not in the results.
import { LACKS_FILE, type Lacks, type Overview, type TableRow } from '../data.js';
import { linkTo } from './address.js';
import { badge, fill, h, section, table, type Child } from './dom.js';
import { notes } from './findings.js';
import { load } from './unpack.js';
import { counted } from './words.js';

export function lacksSection({ unused, incomplete }: Overview['lacks']): Child {
  const row = (tag: 'th' | 'td', cells: Child[]) =>
    h(
      'tr',
      {},
      cells.map((cell) => h(tag, {}, cell)),
    );
  const list = (title: string, head: string[], rowsOf: (lacks: Lacks) => Child[][]) => {
    const body = h('div');
    const ontoggle = () =>
      load<Lacks>(LACKS_FILE).then(
        (lacks) =>
          fill(
            body,
            table(
              row('th', head),
              rowsOf(lacks).map((cells) => row('td', cells)),
              'lacks',
            ),
          ),
        (error: Error) => fill(body, h('p', { className: 'fault' }, error.message)),
      );
    return h('details', { ontoggle }, h('summary', {}, title), body);
  };
  return (
    unused + incomplete > 0 &&
    section(
      'What is missing',
      unused > 0 &&
        list(`${counted(unused, 'file')} not used`, ['File', 'Why'], (lacks) =>
          lacks.unused.map(({ file, reason }) => [file, reason]),
        ),
      incomplete > 0 &&
        list(`${counted(incomplete, 'recording')} with fewer than three components`, ['Record', 'Has only'], (lacks) =>
          lacks.incomplete.map(({ id, channels }) => [h('a', { href: linkTo(id) }, id), channels.join(', ')]),
        ),
    )
  );
}

/** The page of a recording, or a file, of which no sample could be read. */
export function failurePage({ id, status, doubts }: TableRow): HTMLElement {
  return h(
    'article',
    {},
    h('header', {}, h('h1', {}, id, ' ', badge(status))),
    notes('doubts', doubts),
    h('p', {}, 'No sample of it could be read, so no step has run and there is nothing to draw.'),
  );
}
