import { setTimeout as sleep } from 'node:timers/promises';

/** Runs so many actions at once, and the others in their turn. */
export class Turns {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async take<T>(action: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await action();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.free++;
    }
  }
}

/** IPGP allows fewer connections than the other centres. */
const ALLOWED = [{ domain: /(^|\.)ipgp\.fr$/, connections: 2 }];

/** Keeps to what one server allows. */
export class Host {
  private readonly turns: Turns;
  private resume_ms = 0;

  constructor(name: string, connections: number) {
    const allowed = ALLOWED.find(({ domain }) => domain.test(name))?.connections ?? Infinity;
    this.turns = new Turns(Math.min(connections, allowed));
  }

  /** Holds back every request, as `Retry-After` asks. */
  pause(wait_ms: number): void {
    this.resume_ms = Math.max(this.resume_ms, Date.now() + wait_ms);
  }

  visit<T>(action: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.turns.take(async () => {
      while (Date.now() < this.resume_ms) await sleep(this.resume_ms - Date.now(), undefined, { signal });
      return action();
    });
  }
}
