/** Seconds, by what they were spent on. */
export type Times = Readonly<Record<string, number>>;

/** Adds up times for `run.json`. They enter no other file. */
export class Stopwatch {
  private readonly seconds = new Map<string, number>();

  async time<T>(name: string, action: () => T | Promise<T>): Promise<T> {
    const start_ms = performance.now();
    try {
      return await action();
    } finally {
      this.add({ [name]: (performance.now() - start_ms) / 1000 });
    }
  }

  add(times: Times): void {
    for (const [name, seconds] of Object.entries(times))
      this.seconds.set(name, (this.seconds.get(name) ?? 0) + seconds);
  }

  /** To the microsecond. */
  get times(): Times {
    return Object.fromEntries([...this.seconds].map(([name, seconds]) => [name, Number(seconds.toFixed(6))]));
  }
}
