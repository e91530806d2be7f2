import { deserialize, serialize } from 'node:v8';
import { TemporaryFile } from './temporary.js';

/** Holds plain data: the first few items in memory, and the rest in a temporary file. */
export class Spool<T> {
  private readonly first: T[] = [];
  private readonly rest = new TemporaryFile('keep the list of recordings');
  private readonly ends = [0];

  constructor(private readonly inMemory = 500) {}

  /** Returns the item's number. */
  put(item: T): number {
    if (this.first.length < this.inMemory) return this.first.push(item) - 1;
    this.rest.append(serialize(item));
    return this.inMemory + this.ends.push(this.rest.size) - 2;
  }

  get(number: number): T {
    if (number < this.inMemory) return this.first[number];
    const [start, end] = this.ends.slice(number - this.inMemory, number - this.inMemory + 2);
    return deserialize(this.rest.read(start, end - start)) as T;
  }

  close(): void {
    this.rest.close();
  }
}
