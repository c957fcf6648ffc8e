import type { Logger } from 'keelson';

export interface LoopOptions {
  /** For the log. */
  name: string;
  everyMs: number;
  logger: Logger;
}

/** Repeats some work, never twice at once. A failure does not end it, and is logged once until the work succeeds again. */
export class Loop {
  readonly #stopping = new AbortController();
  readonly #finished: Promise<void>;
  #woken = false;
  #endPause = (): void => {};

  constructor(options: LoopOptions, work: (stopping: AbortSignal) => Promise<unknown>) {
    this.#finished = this.#run(options, work);
  }

  /** Starts the next round without the pause. */
  wake(): void {
    this.#woken = true;
    this.#endPause();
  }

  /** Waits for the round under way. */
  stop(): Promise<void> {
    this.#stopping.abort();
    this.#endPause();
    return this.#finished;
  }

  async #run({ name, everyMs, logger }: LoopOptions, work: (stopping: AbortSignal) => Promise<unknown>): Promise<void> {
    const { signal } = this.#stopping;
    let failing = false;
    while (!signal.aborted) {
      await this.#pause(this.#woken ? 0 : everyMs);
      if (signal.aborted) return;
      this.#woken = false;
      try {
        await work(signal);
        failing = false;
      } catch (error) {
        if (!failing) logger.warn({ err: error }, `${name} failed, and will be tried again`);
        failing = true;
      }
    }
  }

  #pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.#endPause = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
