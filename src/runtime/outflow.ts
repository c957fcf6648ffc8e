import { Readable } from 'node:stream';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { type Chunk, isAsyncIterable, type Streamed } from '../http/reply-body.js';
import type { Failure } from './scope.js';

/** A stream that fails this soon, like that of a missing file, still gets an error status. */
const FIRST_ITEM_MS = 50;
const KEEP_ALIVE_MS = 15_000;
/** A generator that waits for something and ignores `signal` cannot be ended. Providers clean up after this long anyway. */
const RELEASE_MS = 250;
/** A source that never waits would keep the event loop to itself. */
const ITEMS_PER_TURN = 64;

const DONE = { done: true, value: undefined } as const;

interface Source {
  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown> | { done: boolean; value?: unknown }>;
  release(): unknown;
}

/** An iterator's `return` does not reach a stream that has not started, or that is being waited for. */
function sourceOf(source: Streamed['source']): Source {
  if (source instanceof ReadableStream) {
    const reader = source.getReader();
    return { next: () => reader.read(), release: () => reader.cancel() };
  }
  const iterator = isAsyncIterable(source) ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  if (!(source instanceof Readable)) return { next: () => iterator.next(), release: () => iterator.return?.() };
  // The iterator reports the error. Without a listener until it starts, the error would end the process.
  source.on('error', () => {});
  return { next: () => iterator.next(), release: () => source.destroy() };
}

/** A streamed reply on its way out. It takes an item only when asked for one, and can be stopped at any moment. */
export class Outflow implements AsyncIterableIterator<Chunk> {
  readonly streamed: Streamed;
  private readonly source: Source;
  private settle: (failure: Failure | undefined) => Promise<Failure | undefined> = async (failure) => failure;
  private outcome: IteratorResult<Chunk> | Failure | undefined;
  private stopping: Promise<Failure | undefined> | undefined;
  private isReading = false;
  private count = 0;
  private wake = (): void => {};

  constructor(streamed: Streamed) {
    this.streamed = streamed;
    this.source = sourceOf(streamed.source);
  }

  /** Waits briefly for the first item, and throws if that fails. If not, `settle` is called once, at the end. */
  async start(settle: Outflow['settle'], { waits }: { waits: boolean }): Promise<void> {
    if (waits) await this.pull(FIRST_ITEM_MS);
    const { outcome } = this;
    if (outcome && 'error' in outcome) {
      await this.stop();
      throw outcome.error;
    }
    this.settle = settle;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** The end comes only after clean-up, so that a failed commit shows as a broken stream. */
  async next(): Promise<IteratorResult<Chunk>> {
    const { keepAlive } = this.streamed;
    if (++this.count % ITEMS_PER_TURN === 0) await setImmediate();
    await this.pull(keepAlive === undefined ? undefined : KEEP_ALIVE_MS);
    const { outcome } = this;
    this.outcome = undefined;
    if (!this.stopping) {
      if (!outcome) return { value: keepAlive ?? '' };
      if (!('error' in outcome) && !outcome.done) return outcome;
    }
    const failure = await this.stop(outcome && 'error' in outcome ? outcome : undefined);
    if (failure) throw failure.error;
    return DONE;
  }

  async return(): Promise<IteratorResult<Chunk>> {
    await this.stop();
    return DONE;
  }

  /** With a failure, the stream breaks off. Without, it ends as if it were complete. Never rejects. */
  stop(failure?: Failure): Promise<Failure | undefined> {
    this.stopping ??= this.release().then(() => this.settle(failure));
    this.wake();
    return this.stopping;
  }

  private async release(): Promise<void> {
    const released = new AbortController();
    const release = async (): Promise<unknown> => this.source.release();
    await Promise.race([release(), sleep(RELEASE_MS, undefined, { signal: released.signal })]).catch(() => {});
    released.abort();
  }

  private async pull(waitMs: number | undefined): Promise<void> {
    if (this.outcome || this.stopping) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      if (waitMs !== undefined) timer = setTimeout(resolve, waitMs);
      if (!this.isReading) void this.read();
    });
    clearTimeout(timer);
  }

  private async read(): Promise<void> {
    this.isReading = true;
    try {
      const { done, value } = await this.source.next();
      this.outcome = done ? DONE : { value: this.streamed.encode(value) };
    } catch (error) {
      this.outcome = { error };
    }
    this.isReading = false;
    this.wake();
  }
}
