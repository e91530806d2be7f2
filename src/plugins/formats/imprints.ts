import type { InputFile } from '../../core/api.js';
import { commentFields } from './cosmos/comments.js';
import { sacImprint } from './sac/imprint.js';
import { MARK, WORDS, WORDS_AT } from './sac/layout.js';
import { parseMark } from './shared/dyna-mark.js';
import { imprintFrom, type Imprint } from './shared/imprint.js';
import { jsonFields, titleFields } from './shared/stamp.js';

/** A flat object within an object; its texts may hold braces. */
const NOTE = /\{"groundline":\{(?:[^"}]|"(?:[^"\\]|\\.)*")*\}\}/;
/** GSE's note is its last line. */
const TAIL_BYTES = 4096;

const latin1 = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');

/** What an exported file's own header tells of its making, under any name. Undefined if it bears no mark of ours. */
export function readImprint(file: InputFile): Imprint | undefined {
  const head = latin1(file.head);
  if (head.startsWith(MARK, WORDS_AT + 8 * WORDS.indexOf('kuser0'))) return sacImprint(file.head);
  const note = NOTE.exec(head.startsWith('WID2') ? latin1(file.bytes().subarray(-TAIL_BYTES)) : head)?.[0];
  // A long citation can push DYNA's last keys out of the head.
  const text = head.startsWith('EVENT_NAME:') && !/^USER5:.*\n/m.test(head) ? file.text() : file.headText();
  const fields = note ? jsonFields(note) : (dynaFields(text) ?? commentFields(text) ?? titleFields(text));
  return fields && imprintFrom(fields);
}

function dynaFields(text: string): Imprint | undefined {
  const field = (key: string) => new RegExp(`^${key}: *(.*)`, 'm').exec(text)?.[1] ?? '';
  const mark = parseMark(field('USER5'));
  const [, pipeline, branch, hash] = /^pipeline (.*), branch (.*), hash ([\da-f]{64})/.exec(field('USER1')) ?? [];
  const [, grade, doubts] = /^grade=(\w+)(?: doubts=(\S+))?/.exec(field('USER3')) ?? [];
  return mark && { ...mark, pipeline, branch, hash, grade, doubts: doubts?.replaceAll(',', ' ') };
}
