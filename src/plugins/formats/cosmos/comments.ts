// Our fields among a COSMOS file's comments: `| key: text`, run on in lines that begin `|+`.

const MARK = '|<GROUNDLINE> 1';
const WIDTH = 78;

export function commentLines(fields: Readonly<Record<string, string | number | undefined>>): string[] {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const pieces = (text: string) => text.match(new RegExp(`.{1,${WIDTH}}`, 'gu')) ?? [];
  return [
    MARK,
    ...given.flatMap(([key, value]) => pieces(`${key}: ${value}`).map((piece, i) => `|${i ? '+' : ' '}${piece}`)),
  ];
}

/** Undefined for a file that another program wrote. */
export function commentFields(text: string): Record<string, string | undefined> | undefined {
  const at = text.indexOf(`\n${MARK}\n`);
  if (at < 0) return undefined;
  const lines = text.slice(at).replaceAll('\n|+', '');
  return Object.fromEntries([...lines.matchAll(/^\| (\w+): (.*)/gm)].map(([, key, value]) => [key, value]));
}
