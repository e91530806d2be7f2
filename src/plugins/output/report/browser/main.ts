// The report's page. The part of the address after # says which view is shown.
import {
  NOTES_FILE,
  STUDY_FILE,
  recordingFile,
  type EventNote,
  type Overview,
  type RecordingView,
  type StudyRow,
} from '../data.js';
import { viewWithNotes } from '../event-notes.js';
import { addressOf, linkTo, viewOf } from './address.js';
import { batchPage } from './batch.js';
import { button, fill, h, keepingFocus, onKeys } from './dom.js';
import { failurePage } from './lacks.js';
import { Look } from './look.js';
import { RecordingPage } from './recording.js';
import { stationsPage } from './stations.js';
import { studyPage } from './study.js';
import { RecordTable } from './table.js';
import { embedded, load } from './unpack.js';

const overview = embedded<Overview>();
const records = new RecordTable(overview);
const batch = batchPage(overview, records);
const recording = new RecordingPage(new Look());
const [nav, main] = [h('nav'), h('main', { tabIndex: -1 })];
const TABS: Record<string, string> = {
  batch: 'Batch',
  stations: 'Stations',
  ...(overview.hasStudy && { study: 'Near source' }),
};
let batchScroll = 0;
let lastId: string | undefined;
let eventNotes: Promise<[string, EventNote[]][]> | undefined;

const shownId = () => (viewOf().startsWith('record/') ? decodeURIComponent(viewOf().slice(7)) : undefined);
const shownTab = () => (Object.hasOwn(TABS, viewOf()) ? viewOf() : 'batch');
const showFault = (error: Error) => fill(main, h('p', { className: 'fault' }, error.message));

/** Moves to a neighbour in the table, as it is sorted and filtered. */
function step(by: number): void {
  records.listed().then((rows) => {
    const next = rows[rows.findIndex(({ id }) => id === shownId()) + by];
    if (next) location.hash = linkTo(next.id);
  }, showFault);
}

function drawNav(): void {
  const id = shownId();
  const tabs = Object.entries(TABS).map(([view, text]) =>
    h('a', { href: addressOf(view), ariaCurrent: !id && view === shownTab() ? 'page' : null }, text),
  );
  const steps = [
    button('Previous', () => step(-1), { title: 'Key: k' }),
    button('Next', () => step(1), { title: 'Key: j' }),
  ];
  keepingFocus(() => fill(nav, h('b', {}, 'groundline'), tabs, id && h('span', { className: 'tools' }, steps)));
}

async function contentOf(id: string | undefined): Promise<HTMLElement | RecordingView> {
  if (id === undefined) {
    if (shownTab() === 'study') return studyPage(await load<StudyRow[]>(STUDY_FILE));
    if (shownTab() === 'stations') return stationsPage(overview, await records.all());
    await records.update();
    return batch;
  }
  const row = overview.recordings.failed + overview.unreadable > 0 ? await records.rowOf(id) : undefined;
  if (row && !row.drawn) return failurePage(row);
  const view = await load<RecordingView>(recordingFile(id));
  const notes = overview.hasNotes ? await (eventNotes ??= load<[string, EventNote[]][]>(NOTES_FILE)) : [];
  return viewWithNotes(view, notes.find(([record]) => record === id)?.[1] ?? []);
}

async function route(): Promise<void> {
  const [{ hash }, id] = [location, shownId()];
  if (main.firstChild === batch) batchScroll = scrollY;
  document.title = `${id ?? TABS[shownTab()]} · ${overview.pipeline.name} · groundline report`;
  drawNav();
  const content = await contentOf(id);
  if (hash !== location.hash) return;
  const page = content instanceof HTMLElement ? content : recording.element;
  // From one recording to the next, the reader stays at the same panel.
  if (main.firstChild !== page) {
    fill(main, page);
    scrollTo(0, page === batch ? batchScroll : 0);
    const left = [...page.querySelectorAll<HTMLElement>('.record a')].find((link) => link.textContent === lastId);
    if (!nav.contains(document.activeElement) || left) (left ?? main).focus({ preventScroll: true });
  }
  if (!(content instanceof HTMLElement)) recording.show(content);
  lastId = id;
}

const { pipeline, software } = overview;
history.scrollRestoration = 'manual';
document.body.append(
  nav,
  main,
  h('footer', {}, `${software}; pipeline ${pipeline.name}, hash ${pipeline.hash.slice(0, 12)}`),
);
onKeys({ j: () => step(1), k: () => step(-1) });
addEventListener('settings', drawNav);
addEventListener('hashchange', () => route().catch(showFault));
route().catch(showFault);
