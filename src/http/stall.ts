/** One clock for all the bodies that are arriving. Most come at once, and a timer for each would cost more than the parse. */

const TICK_MS = 50;

const watches = new Set<Watch>();
let clock: NodeJS.Timeout | undefined;

class Watch {
  private readonly limitMs: number;
  private readonly onStall: () => void;
  /** When the clock first saw no progress. */
  private quietSince: number | undefined = undefined;

  constructor(limitMs: number, onStall: () => void) {
    this.limitMs = limitMs;
    this.onStall = onStall;
  }

  progress(): void {
    this.quietSince = undefined;
  }

  stop(): void {
    watches.delete(this);
  }

  check(now: number): void {
    this.quietSince ??= now;
    if (now - this.quietSince >= this.limitMs) this.onStall();
  }
}

function tick(): void {
  const now = performance.now();
  for (const watch of watches) watch.check(now);
  clock = watches.size > 0 ? setTimeout(tick, TICK_MS) : undefined;
}

/** Calls `onStall` on every tick past the limit, until there is progress or the watch is stopped. */
export function watchForStall(limitMs: number, onStall: () => void): Pick<Watch, 'progress' | 'stop'> {
  const watch = new Watch(limitMs, onStall);
  watches.add(watch);
  if (!clock) clock = setTimeout(tick, TICK_MS);
  return watch;
}
