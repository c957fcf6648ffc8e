import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { relayMetrics } from '../../features/metrics/workers.js';
import { CommandError } from '../command.js';
import { print, printError } from '../terminal.js';
import type { Plan } from './plan.js';
import { stopSignal } from './stop-signal.js';
import { WorkerProcess } from './worker-process.js';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 10_000;
/** A worker that lived this long did not die of its start, so the delay begins anew. */
const HEALTHY_MS = 10_000;

/** Keeps `count` workers serving until a signal comes, and then drains them. */
export async function supervise(plan: Plan, count: number): Promise<void> {
  const living = new Set<WorkerProcess>();
  const stopping = stopSignal(() => {
    for (const worker of living) worker.kill();
  });
  setMaxListeners(count + 1, stopping);
  const stopped = once(stopping, 'abort');

  function spawn(number: number): WorkerProcess {
    const child = new WorkerProcess(plan, number, { sharesPort: count > 1 });
    living.add(child);
    void child.ended.then(() => living.delete(child));
    relayMetrics(child.process, () => [...living].filter((other) => other.isListening).map((other) => other.process));
    return child;
  }

  async function keepAlive(number: number, first: WorkerProcess): Promise<void> {
    let child = first;
    for (let deaths = 0; ; deaths++) {
      await child.listening.catch((error: Error) => stopping.aborted || printError(error.message));
      const born = performance.now();
      const how = await child.ended;
      if (stopping.aborted) return;
      if (child.isListening && performance.now() - born > HEALTHY_MS) deaths = 0;
      const delay = Math.min(FIRST_DELAY_MS * 2 ** deaths, LONGEST_DELAY_MS);
      printError(`Worker ${number} ended (${how}). Starting another in ${delay / 1000} s.`);
      await sleep(delay, undefined, { signal: stopping }).catch(() => {});
      if (stopping.aborted) return;
      child = spawn(number);
    }
  }

  async function start(): Promise<void> {
    // The first goes alone, so that a fault is met once, and migrations are done before the others come.
    const first = spawn(1);
    const url = await first.listening;
    if (stopping.aborted) return;
    const others = Array.from({ length: count - 1 }, (_, index) => spawn(index + 2));
    await Promise.all(others.map(({ listening }) => listening));
    if (stopping.aborted) return;
    for (const [index, child] of [first, ...others].entries()) void keepAlive(index + 1, child);
    print(`Listening on ${url}${count > 1 ? ` with ${count} workers` : ''}`);
  }

  const drain = (): Promise<boolean[]> => Promise.all([...living].map((child) => child.stop(plan.deadlineMs)));
  try {
    await Promise.race([start().then(() => stopped), stopped]);
  } catch (error) {
    await drain();
    throw error;
  }
  if ((await drain()).includes(false)) throw new CommandError('A worker did not shut down cleanly.');
}
