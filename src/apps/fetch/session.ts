import { messageOf, UsageError } from '../../core/errors.js';
import { loadPipeline } from '../../core/pipeline/load.js';
import type { Pipeline } from '../../core/pipeline/pipeline.js';
import { Wiring } from '../../core/plugins/container.js';
import type { Contents, InputFile, Reader } from '../../core/plugins/reader.js';
import type { Log } from '../../core/plugins/services.js';
import type { SourceContext, SourceFile } from '../../core/plugins/source.js';
import { memoryFile } from '../../ingest/file.js';
import { Library } from '../../ingest/library.js';
import { BUILT_INS } from '../../plugins/index.js';
import { openCentre, type Centre } from './centres.js';
import { Keyring } from './credentials.js';
import { Client, type LoggedRequest } from './http.js';
import { Transport, type NetworkOptions } from './transport.js';

export interface SourceOptions extends NetworkOptions {
  /** Each is a centre's name, an FDSN base URL, or `SOURCE=ADDRESS`. Of two that have a sensor, the first is used. */
  readonly from: readonly string[];
  /** The centre that knows the events. Default: the first of `from` that does. */
  readonly catalog?: string;
  /** `SOURCE.OPTION=VALUE` */
  readonly options?: readonly string[];
  /** Modules with more sources, and with readers for what they give. */
  readonly plugins?: readonly string[];
  /** A YAML file, by host. */
  readonly credentials?: string;
  readonly log?: Log;
}

/** Something that is not in the folder. `failed` tells a fault from a centre that has no data. */
export interface Missing {
  readonly what: string;
  readonly reason: string;
  readonly failed: boolean;
}

export const inputOf = ({ name, bytes }: SourceFile): InputFile => memoryFile(name, bytes.length, () => bytes);

/** The centres of one command, and what they share. @internal */
export class Session {
  readonly library: Library;

  private constructor(
    private readonly wiring: Wiring,
    private readonly transport: Transport,
    private readonly keyring: Keyring,
    readonly centres: readonly Centre[],
    private readonly named: readonly Centre[],
  ) {
    this.library = new Library(wiring);
  }

  /** A pipeline lends its plugins. */
  static async during<T>(
    options: SourceOptions,
    pipeline: Pipeline | undefined,
    action: (session: Session) => Promise<T>,
  ): Promise<T> {
    checkRanges(options, {
      timeout_s: [0.001, 86_400],
      retries: [0, 20],
      connections: [1, 50],
      max_reply_mb: [0.001, 2047],
    });
    const keyring = new Keyring(options.credentials);
    const plugins = [...(options.plugins ?? []), ...(pipeline?.modules.map(({ path }) => path) ?? [])];
    const reading = await loadPipeline({ name: 'fetch', plugins, steps: [] }, BUILT_INS);
    return Wiring.during(reading, { log: options.log }, async (wiring) => {
      const open = (label: string) => openCentre(label, options.options ?? [], wiring);
      const centres = [];
      for (const label of new Set(options.from)) centres.push(await open(label));
      const named = options.catalog === undefined ? centres : [await open(options.catalog)];
      const stores = centres.filter(({ source }) => source.channels && source.download);
      if (stores.length === 0)
        throw new UsageError('--from names no centre that has records; a catalogue goes in --catalog');
      const transport = new Transport(options);
      try {
        return await action(new Session(wiring, transport, keyring, stores, named));
      } catch (error) {
        options.signal?.throwIfAborted();
        throw error;
      } finally {
        await transport.close();
      }
    });
  }

  /** The centres that can find an event by its id, or search. */
  catalogs(skill: 'event' | 'events'): Centre[] {
    const able = this.named.filter(({ source }) => source[skill]);
    if (able.length > 0) return able;
    const labels = this.named.map(({ label }) => label).join(', ');
    throw new UsageError(
      `${labels} cannot ${skill === 'event' ? 'find an event' : 'search for events'}; name a catalogue with --catalog`,
    );
  }

  contextFor(missing: Missing[], log: (request: LoggedRequest) => void): SourceContext {
    return {
      http: new Client(this.transport, this.keyring, log),
      read: (file) => this.read(inputOf(file)),
      failed: (what, error) => void missing.push({ what, reason: this.reasonOf(error), failed: true }),
    };
  }

  /** Throws instead, if the work has been stopped. */
  reasonOf(error: unknown): string {
    this.transport.options.signal?.throwIfAborted();
    return this.keyring.conceal(messageOf(error));
  }

  async read(file: InputFile): Promise<Contents> {
    const reader = await this.readerOf(file);
    if (!reader) throw new Error(`${file.name} is not in any known format`);
    return reader.read(file);
  }

  async readerOf(file: InputFile): Promise<Reader | undefined> {
    for (const plugin of this.library.readers) {
      const reader = await this.wiring.reader(plugin);
      if (reader.detect(file)) return reader;
    }
    return undefined;
  }
}

export function checkRanges<T extends object>(options: T, ranges: { [K in keyof T]?: [number, number] }): void {
  for (const [name, [least, most]] of Object.entries(ranges) as [keyof T & string, [number, number]][]) {
    const value = options[name] as number | undefined;
    if (value !== undefined && !(value >= least && value <= most))
      throw new UsageError(`--${name.replaceAll('_', '-')} is ${value}; expected ${least} to ${most}`);
  }
}
