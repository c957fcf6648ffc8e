import { setImmediate } from 'node:timers';

/** The longest that an answer waits for those after it, as far as the clock is looked at. */
const MOST_WAIT_MS = 0.5;

/**
 * Sends the answers of one turn of the event loop together. Each write wakes its reader, which costs more than
 * answering a simple request, and writes that follow each other closely share one waking.
 */
export class Outbox {
  private waiting: (() => void)[] = [];
  private since = 0;
  private isScheduled = false;

  add(send: () => void): void {
    const now = performance.now();
    if (this.waiting.push(send) === 1) this.since = now;
    if (now - this.since > MOST_WAIT_MS) this.flush();
    else if (!this.isScheduled) {
      this.isScheduled = true;
      setImmediate(this.endTurn);
    }
  }

  private readonly endTurn = (): void => {
    this.isScheduled = false;
    this.flush();
  };

  private flush(): void {
    const { waiting } = this;
    this.waiting = [];
    for (const send of waiting) send();
  }
}
