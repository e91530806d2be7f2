// The review's page: the queue, and the verdicts on the recording that is shown.
import { badge, button, fill, h, keepingFocus, menu, onKeys } from '../../../plugins/output/report/browser/dom.js';
import { Look } from '../../../plugins/output/report/browser/look.js';
import { RecordingPage } from '../../../plugins/output/report/browser/recording.js';
import { embedded } from '../../../plugins/output/report/browser/unpack.js';
import type { Edit, Opening, Shown } from '../protocol.js';
import { CONFLICT, Refused, fetchRecording, postApply, postChange } from './client.js';
import { Queue } from './queue.js';
import { Tools } from './tools.js';
import { Turns } from './turns.js';

const opening = embedded<Opening>();
const { file } = opening;
const main = h('main');
const turns = new Turns(main);
const queue = new Queue(opening, (id) => void turns.take(() => open(id)), apply);
const tools = new Tools(opening, { send, refuse: turns.refuse });
const page = new RecordingPage(new Look(tools.mover), tools);
const reason = h('input', {
  className: 'reason',
  placeholder: 'Reason, saved with the next decision',
  ariaLabel: 'Reason',
  maxLength: 2000,
});
const analyst = h('input', {
  className: 'analyst',
  placeholder: 'Your name',
  ariaLabel: 'Analyst',
  maxLength: 200,
  value: sessionStorage.getItem('analyst') ?? opening.analyst ?? '',
  oninput: () => sessionStorage.setItem('analyst', analyst.value),
  onkeydown: ({ key }) => void (key === 'Enter' && analyst.blur()),
});
const [standing, classes] = [h('span'), h('span')];
let shown: Shown | undefined;
/** A rejection that waits for its reason. */
let waiting: Edit | undefined;

function draw(next: Shown): void {
  const { view, labels } = (shown = next);
  history.replaceState(null, '', `#${encodeURIComponent(view.id)}`);
  document.title = `${view.id} · groundline review`;
  const menus = Object.entries(opening.labels).map(([name, values]) => {
    const found = labels[name] ? undefined : view.branches.find((branch) => branch.labels[name])?.labels[name];
    const choose = (value: string) => void send({ kind: 'label', name, value: value || null });
    return menu(name, [['', found ? `${found} (found)` : 'as found'], ...values], labels[name] ?? '', choose);
  });
  keepingFocus(() => {
    queue.turnTo(view.id, next.standing, next.progress);
    fill(standing, badge(queue.stateOf(view.id)));
    fill(classes, menus);
    tools.turnTo(view.id, next.settings);
    page.show(view);
  });
}

async function open(id: string): Promise<void> {
  [shown, waiting, reason.value] = [undefined, undefined, ''];
  if (queue.picker.contains(document.activeElement)) (document.activeElement as HTMLElement).blur();
  queue.turnTo(id);
  turns.say('Running…');
  try {
    draw(await fetchRecording(id));
    turns.say('');
  } catch (error) {
    fill(page.element);
    throw error;
  }
}

async function save(edit: Edit, why: string): Promise<void> {
  const [id, revision] = [shown?.view.id ?? '', shown?.revision ?? ''];
  try {
    draw(await postChange({ id, revision, edit, reason: why, analyst: analyst.value }));
  } catch (error) {
    const isStale = error instanceof Refused && error.status === CONFLICT && shown !== undefined;
    // Either way, the marks go back to what is saved.
    if (shown) draw(isStale ? await fetchRecording(id) : shown);
    throw new Error(`Not saved: ${(error as Error).message}.${isStale ? ' This is how they stand now.' : ''}`, {
      cause: error,
    });
  }
}

/** A decision takes the reason that stands in the field, which then serves no other. */
async function send(edit: Edit, given?: string): Promise<void> {
  const why = given ?? reason.value.trim();
  if (edit.kind === 'judge' && edit.decision === 'reject' && !why) return askReason(edit);
  if (given === undefined) [waiting, reason.value] = [undefined, ''];
  const id = shown?.view.id;
  return turns.take(async (isBlind) => {
    const giveBack = () => given === undefined && (reason.value ||= why);
    // A verdict must not fall on a recording that nobody has seen, nor on a value that has just been refused.
    if (!id || shown?.view.id !== id) return;
    if (isBlind && edit.kind === 'judge') return void giveBack();
    await save(edit, why).catch((error: unknown) => {
      giveBack();
      throw error;
    });
    const isVerdict = edit.kind === 'judge' && !edit.channel;
    const next = isVerdict ? queue.nextUndone() : undefined;
    if (next) await open(next);
    turns.say(isVerdict ? `Saved to ${file}: ${id} ${edit.decision}ed.` : `Saved to ${file}.`);
  });
}

function askReason(rejection: Extract<Edit, { kind: 'judge' }>): Promise<void> {
  const id = shown?.view.id;
  // At once, so that the letters that follow are not taken for keys.
  waiting = rejection;
  reason.focus();
  return turns.take(async () => {
    if (waiting && shown?.view.id === id)
      turns.say(`Type why ${rejection.channel ?? 'the recording'} is rejected, then press Enter.`, true);
  });
}

function step(by: number): void {
  void turns.take(async (isBlind) => {
    const id = queue.at(by);
    if (!isBlind) await (id ? open(id) : turns.say(`This is the ${by > 0 ? 'last' : 'first'} recording.`));
  });
}

function apply(): void {
  void turns.take(async (isBlind) => {
    if (isBlind) return;
    turns.say('Applying…');
    queue.draw(await postApply());
    if (shown) draw(await fetchRecording(shown.view.id));
    turns.say('Applied: the volumes, tables and report hold these decisions.');
  });
}

const ACTIONS = {
  k: () => step(-1),
  j: () => step(1),
  a: () => void send({ kind: 'judge', decision: 'accept' }),
  r: () => void send({ kind: 'judge', decision: 'reject' }),
  u: () => void turns.take(async () => (await save({ kind: 'undo' }, ''), turns.say(`Undone, and saved to ${file}.`))),
};

const keyed = (text: string, key: keyof typeof ACTIONS, className = '') =>
  button([text, h('kbd', { ariaHidden: 'true' }, key)], ACTIONS[key], { className, ariaLabel: text });

reason.onkeydown = ({ key, repeat }) => {
  // The r that asked for a reason may still be down.
  if (repeat && key === 'r' && !reason.value) return false;
  if (key !== 'Enter' && key !== 'Escape') return true;
  reason.blur();
  if (waiting && key === 'Enter') void send(waiting);
  else [waiting] = [undefined, turns.say('')];
  return true;
};
onKeys(ACTIONS);
// One intent is one decision: neither a held Enter nor a double click presses a button twice.
const decides = ({ target }: Event) =>
  target instanceof Element && target.closest('.accept, .reject, .fields button') !== null;
addEventListener('keydown', (event) => event.repeat && event.key === 'Enter' && event.preventDefault(), true);
addEventListener('click', (event) => event.detail > 1 && decides(event) && event.stopPropagation(), true);
addEventListener('beforeunload', (event) => tools.isUnsaved && event.preventDefault());

const row = (...children: Node[]) => h('div', { className: 'row' }, children);
const reset = button('Reset', () => void send({ kind: 'reset' }), {
  title: 'Take back every decision on this recording',
});
document.body.append(
  h(
    'nav',
    {},
    row(keyed('Previous', 'k'), queue.picker, keyed('Next', 'j'), standing, queue.count, turns.message),
    row(
      analyst,
      reason,
      keyed('Accept', 'a', 'accept'),
      keyed('Reject', 'r', 'reject'),
      classes,
      keyed('Undo', 'u'),
      reset,
      queue.apply,
    ),
  ),
  fill(main, queue.banner, page.element),
);
const asked = opening.queue.find(({ id }) => `#${encodeURIComponent(id)}` === location.hash)?.id;
void turns.take(() => open(asked ?? queue.nextUndone(0) ?? opening.queue[0].id));
