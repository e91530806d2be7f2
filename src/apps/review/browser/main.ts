// The review's page: the queue, and the verdicts on the recording that is shown.
import { badge, button, choice, fill, h, onKeys } from '../../../plugins/output/report/browser/dom.js';

import { Look } from '../../../plugins/output/report/browser/look.js';
import { RecordingPage } from '../../../plugins/output/report/browser/recording.js';
import { embedded } from '../../../plugins/output/report/browser/unpack.js';
import type { Edit, Opening, Shown } from '../protocol.js';
import { CONFLICT, Refused, fetchRecording, postChange } from './client.js';
import { Tools } from './tools.js';

const opening = embedded<Opening>();
const { queue, file } = opening;
const tools = new Tools(opening, send, () => shown);
const page = new RecordingPage(new Look(tools.mover), (channel) => tools.of(channel));
const options = queue.map(({ id, status }, i) => h('option', { value: id }, `${i + 1}. ${id} (${status})`));
const picker = h(
  'select',
  { ariaLabel: 'Recording', onchange: () => (picker.blur(), inTurn(() => open(picker.value))) },
  options,
);
const reason = h('input', {
  className: 'reason',
  placeholder: 'Reason, saved with the next decision',
  ariaLabel: 'Reason',
  maxLength: 2000,
});
const [message, standing, classes] = [h('span', { role: 'status' }), h('span'), h('span')];
const main = h('main', {}, page.element);
/** This tab's changes, the latest last. */
const done: { id: string; revision: string; step: number }[] = [];
let shown: Shown | undefined;
/** The place in the queue; ahead of `shown` where a recording cannot be opened. */
let position = 0;
/** A rejection that waits for its reason. */
let waiting: Edit | undefined;
let turn = Promise.resolve();

function say(text: string, isRefusal = false): void {
  fill(message, text).classList.toggle('refused', isRefusal);
}

/** Actions run one after another, so that each sees what the last one left. */
function inTurn(action: () => Promise<void>): void {
  turn = turn.then(async () => {
    main.ariaBusy = 'true';
    await action().catch((error: Error) => say(error.message, true));
    main.ariaBusy = 'false';
  });
}

function draw(next: Shown): void {
  shown = next;
  const { view, status } = next;
  const { overrides } = view.trail;
  position = queue.findIndex(({ id }) => id === view.id);
  fill(options[position], `${position + 1}. ${view.id} (${status})`).selected = true;
  history.replaceState(null, '', `#${encodeURIComponent(view.id)}`);
  fill(standing, badge(status));
  fill(
    classes,
    Object.entries(opening.labels).map(([name, values]) => {
      const given = overrides.findLast(({ labels }) => labels?.[name])?.labels?.[name];
      const found = given ? undefined : view.branches.find(({ labels }) => labels[name])?.labels[name];
      return choice(name, [['', found ? `${found} (found)` : 'as found'], ...values], given ?? '', (value) =>
        send({ kind: 'label', name, value: value || null }),
      );
    }),
  );
  page.show(view);
}

async function open(id: string): Promise<void> {
  [shown, waiting, reason.value] = [undefined, undefined, ''];
  position = queue.findIndex((entry) => entry.id === id);
  picker.value = id;
  say('Running…');
  try {
    draw(await fetchRecording(id));
    say('');
  } catch (error) {
    fill(page.element);
    throw error;
  }
}

async function save(edit: Edit, id: string, revision: string): Promise<Shown> {
  try {
    draw(await postChange({ id, revision, edit, reason: reason.value }));
    return shown!;
  } catch (error) {
    const isStale = error instanceof Refused && error.status === CONFLICT;
    // Either way, the marks go back to what is saved.
    if (isStale || shown) draw(isStale ? await fetchRecording(id) : shown!);
    throw new Error(`Not saved: ${(error as Error).message}.${isStale ? ' This is how they stand now.' : ''}`, {
      cause: error,
    });
  }
}

function send(edit: Edit): void {
  if (edit.kind === 'judge' && edit.decision === 'reject' && !reason.value.trim()) {
    waiting = edit;
    reason.focus();
    return say(`Type why ${edit.channel ?? 'the recording'} is rejected, then press Enter.`, true);
  }
  waiting = undefined;
  const id = shown?.view.id;
  inTurn(async () => {
    // A key that was pressed twice must not judge a recording that nobody has seen.
    if (!shown || shown.view.id !== id) return;
    const { revision, undo = 0 } = await save(edit, id, shown.revision);
    done.push({ id, revision, step: undo });
    if (edit.kind === 'judge') reason.value = '';
    const isVerdict = edit.kind === 'judge' && !edit.channel;
    if (isVerdict && queue[position + 1]) await open(queue[position + 1].id);
    say(isVerdict ? `Saved to ${file}: ${id} ${edit.decision}ed.` : `Saved to ${file}.`);
  });
}

const ACTIONS = {
  k: () => step(-1),
  j: () => step(1),
  a: () => send({ kind: 'judge', decision: 'accept' }),
  r: () => send({ kind: 'judge', decision: 'reject' }),
  u: () =>
    inTurn(async () => {
      const last = done.pop();
      if (last) await save({ kind: 'undo', step: last.step }, last.id, last.revision);
      say(last ? `Undone, and saved to ${file}.` : 'There is nothing to undo.');
    }),
};

function step(by: number): void {
  inTurn(async () =>
    queue[position + by] ? open(queue[position + by].id) : say(`This is the ${by > 0 ? 'last' : 'first'} recording.`),
  );
}

const keyed = (text: string, key: keyof typeof ACTIONS, className = '') =>
  button([text, h('kbd', { ariaHidden: 'true' }, key)], ACTIONS[key], { className });

reason.onkeydown = ({ key }) => {
  if (key !== 'Enter' && key !== 'Escape') return;
  reason.blur();
  if (waiting && key === 'Enter') return send(waiting);
  waiting = undefined;
  say('');
};
onKeys(ACTIONS);
document.body.append(
  h(
    'nav',
    {},
    h(
      'div',
      { className: 'row' },
      h('b', {}, 'groundline review'),
      keyed('Previous', 'k'),
      h('label', { className: 'choice' }, picker),
      keyed('Next', 'j'),
      standing,
      message,
    ),
    h(
      'div',
      { className: 'row' },
      reason,
      keyed('Accept', 'a', 'accept'),
      keyed('Reject', 'r', 'reject'),
      classes,
      keyed('Undo', 'u'),
      button('Reset', () => send({ kind: 'reset' }), { title: 'Take back every decision on this recording' }),
    ),
  ),
  main,
);
const asked = queue.find(({ id }) => `#${encodeURIComponent(id)}` === location.hash);
inTurn(() => open((asked ?? queue.find(({ status }) => status !== 'reviewed') ?? queue[0]).id));
