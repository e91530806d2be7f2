import { digestValue, sha256 } from '../trail/digest.js';

/** Digests what services answer to stages, for the trail. */
export class Witness {
  private answers = new Map<string, Set<string>>();

  /** A digest for each service that has answered since the last call. */
  take(): Record<string, string> | undefined {
    if (this.answers.size === 0) return undefined;
    const digests = [...this.answers].map(([name, calls]) => [name, sha256([...calls].sort().join())] as const);
    this.answers = new Map();
    return Object.fromEntries(digests);
  }

  /** The service, with each call of it or of its methods noted. */
  watching(name: string, service: unknown): unknown {
    const watched = (method: object, key: string, owner?: object) =>
      new Proxy(method as (...given: unknown[]) => unknown, {
        apply: (target, self, given: unknown[]) => {
          const answer = Reflect.apply(target, owner ?? self, given) as unknown;
          const note = (value: unknown) =>
            this.answers.set(name, (this.answers.get(name) ?? new Set<string>()).add(digestValue([key, given, value])));
          if (answer instanceof Promise) answer.then(note, () => {});
          else note(answer);
          return answer;
        },
      });
    if (typeof service === 'function') return watched(service, '');
    // Arrays and buffers are data, and the platform would not take a proxy for one.
    if (!/^\[object (Object|Map)\]$/.test(Object.prototype.toString.call(service))) return service;
    return new Proxy(service as object, {
      get(target, key) {
        const value: unknown = Reflect.get(target, key);
        const isFrozen = Object.getOwnPropertyDescriptor(target, key)?.writable === false;
        return typeof value === 'function' && !isFrozen ? watched(value, String(key), target) : value;
      },
    });
  }
}
