// The part of the address after #: the view, and then how the table is filtered and sorted, as in `#batch?grade=bad`.

export const viewOf = (): string => location.hash.slice(1).split('?')[0];
export const settings = (): URLSearchParams => new URLSearchParams(location.hash.split('?')[1]);

/** Every link carries the settings, so that j, k and the way back keep the table's order. */
export function addressOf(view: string, query = settings()): string {
  return `#${view}${query.size > 0 ? `?${query}` : ''}`;
}

export const linkTo = (id: string): string => addressOf(`record/${encodeURIComponent(id)}`);

/** Changes settings without adding to the browser's history. Undefined takes one away. */
export function remember(changes: Readonly<Record<string, string | undefined>>): void {
  const query = settings();
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) query.delete(name);
    else query.set(name, value);
  }
  history.replaceState(null, '', addressOf(viewOf() || 'batch', query));
  dispatchEvent(new Event('settings'));
}
