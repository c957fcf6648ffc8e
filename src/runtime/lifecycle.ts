import type { Call } from './call.js';

/** Counts the requests that are under way, tasks included, so that shutdown can wait for them. */
export class Lifecycle {
  state: 'open' | 'closing' | 'closed' = 'open';
  private active = 0;
  private graceMs = 0;
  private readonly streams = new Set<Call>();
  private onIdle: (() => void) | undefined;

  enter(): void {
    this.active++;
  }

  /** For when the answer has been sent, or the client has left. */
  leave(call: Call): void {
    if (!call.hasAftermath) this.left();
    else {
      void call.conclude().then(() => {
        this.streams.delete(call);
        this.left();
      });
    }
  }

  /** For a stream of unknown length, which may never end by itself. */
  watch(call: Call): void {
    this.streams.add(call);
    if (this.state !== 'open') this.end(call);
  }

  /** Ends the streams. Requests may still arrive, on connections that are open. */
  beginClosing(deadlineMs: number): void {
    this.state = 'closing';
    this.graceMs = deadlineMs / 5;
    for (const call of this.streams) this.end(call);
  }

  idle(): Promise<void> {
    return new Promise((resolve) => {
      if (this.active === 0) resolve();
      else this.onIdle = resolve;
    });
  }

  private left(): void {
    if (--this.active === 0) this.onIdle?.();
  }

  /** Clients of events and WebSockets reconnect. Any other stream would look complete, so it is broken off instead. */
  private end(call: Call): void {
    const { outflow } = call;
    if (outflow?.streamed.keepAlive !== undefined || call.operation?.websocket) {
      void outflow?.stop();
      call.abort();
      return;
    }
    const timer = setTimeout(() => {
      void outflow?.stop({ error: new Error('The app closed before the stream ended.') });
      call.abort();
      call.cut();
    }, this.graceMs);
    call.onEnd(() => clearTimeout(timer));
  }
}
