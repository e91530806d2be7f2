import type { Change, Progress, Shown } from '../protocol.js';

export const CONFLICT = 409;

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

async function ask<T>(path: string, query: Record<string, string>, init?: RequestInit): Promise<T> {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const response = await fetch(`${path}?${new URLSearchParams({ ...query, token })}`, init).catch(() => {
    throw new Error('the review has ended; start it again, and open its new address');
  });
  if (!response.ok) throw new Refused(response.status, await response.text());
  return (await response.json()) as T;
}

export const fetchRecording = (id: string): Promise<Shown> => ask('/recording', { id });

export const postApply = (): Promise<Progress> => ask('/apply', {}, { method: 'POST' });

export const postChange = (change: Change): Promise<Shown> =>
  ask('/change', {}, { method: 'POST', body: JSON.stringify(change) });
