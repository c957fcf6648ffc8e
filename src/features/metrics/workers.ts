/** A scrape reaches one worker of `keelson run`, which asks the supervisor for the figures of all. */
import cluster from 'node:cluster';
import type { EventEmitter } from 'node:events';

/** The variable in which `keelson run` numbers its workers from 1. A replacement keeps the number. */
export const WORKER_NUMBER = 'KEELSON_WORKER';

/** `collector` is the place of a `collectMetrics` call among those of its process, which is the same in each worker. */
type Message =
  | { metrics: 'gather' | 'report'; id: string; collector: number }
  | { metrics: 'gathered' | 'reported'; id: string; reports: object[] };

/** Either end of the channel between a worker and the supervisor. */
interface Worker extends EventEmitter {
  send(message: Message, sent: () => void): unknown;
}

const REPORT_TIMEOUT_MS = 2000;

let collectorCount = 0;

/** In a worker: answers the supervisor with `snapshot`, and returns a function that gets every worker's. */
export function shareAmongWorkers(snapshot: () => Promise<object>): () => Promise<object[]> {
  const { worker } = cluster;
  if (!worker || !process.env[WORKER_NUMBER]) return async () => [await snapshot()];
  const collector = collectorCount++;
  worker.on('message', async (message?: Message) => {
    if (message?.metrics !== 'report' || message.collector !== collector) return;
    const reports = await snapshot().then(
      (report) => [report],
      () => [],
    );
    send(worker, { metrics: 'reported', id: message.id, reports });
  });
  return async () => {
    const question = { metrics: 'gather', id: crypto.randomUUID(), collector } as const;
    const [own, others] = await Promise.all([snapshot(), ask(worker, question, 2 * REPORT_TIMEOUT_MS)]);
    return [own, ...others];
  };
}

/** In the supervisor: passes a worker's question on to the others. One that is stuck is left out of the answer. */
export function relayMetrics(asker: Worker, serving: () => Worker[]): void {
  asker.on('message', async (message?: Message) => {
    if (message?.metrics !== 'gather') return;
    const others = serving().filter((worker) => worker !== asker);
    const question = { ...message, metrics: 'report' } as const;
    const reports = await Promise.all(others.map((worker) => ask(worker, question, REPORT_TIMEOUT_MS)));
    send(asker, { metrics: 'gathered', id: message.id, reports: reports.flat() });
  });
}

function ask(worker: Worker, question: Message, timeoutMs: number): Promise<object[]> {
  return new Promise((resolve) => {
    const finish = (reports: object[]): void => {
      clearTimeout(timer);
      worker.off('message', listen);
      resolve(reports);
    };
    const listen = (message?: Message): void => {
      if (message?.id === question.id && 'reports' in message) finish(message.reports);
    };
    const timer = setTimeout(finish, timeoutMs, []);
    worker.on('message', listen);
    send(worker, question);
  });
}

function send(worker: Worker, message: Message): void {
  // The other side may have died, and then the asker's timeout settles it.
  worker.send(message, () => {});
}
