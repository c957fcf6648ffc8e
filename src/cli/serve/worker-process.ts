import cluster, { type Worker } from 'node:cluster';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { WORKER_NUMBER } from '../../features/metrics/workers.js';
import { CommandError } from '../command.js';
import { GRACE_MS, type Plan, type Report, STOP } from './plan.js';

const WORKER = fileURLToPath(new URL(`./worker${extname(import.meta.url)}`, import.meta.url));

/** Call it once, before the first worker is made. */
export function prepareWorkers(plan: Plan, count: number): void {
  // Left to the kernel, connections pile up on a few workers. A lone worker is faster accepting its own.
  cluster.schedulingPolicy = count > 1 ? cluster.SCHED_RR : cluster.SCHED_NONE;
  cluster.setupPrimary({ exec: WORKER, args: [JSON.stringify(plan)] });
}

/** The supervisor's side of one worker. */
export class WorkerProcess {
  readonly worker: Worker;
  /** The app's URL. It rejects with a `CommandError` if the app does not start. */
  readonly listening: Promise<string>;
  /** How the process ended, such as `exit code 1` or `SIGKILL`. */
  readonly ended: Promise<string>;
  isListening = false;

  constructor(number: number) {
    this.worker = cluster.fork({ [WORKER_NUMBER]: String(number) });
    this.ended = new Promise((resolve) => {
      // Unlike `exit`, `close` comes after the last message.
      this.worker.process.once('close', (code, signal) => resolve(signal ?? `exit code ${code}`));
      this.worker.on('error', (error) => this.worker.process.pid === undefined && resolve(error.message));
    });
    this.listening = new Promise((resolve, reject) => {
      let failure: string | undefined;
      this.worker.on('message', (report?: Report) => {
        if (report?.start === 'failed') failure = report.message;
        if (report?.start !== 'listening') return;
        this.isListening = true;
        resolve(report.url);
      });
      void this.ended.then((how) => reject(new CommandError(failure ?? `The app ended before it listened (${how}).`)));
    });
  }

  /** Lets the worker drain, and says whether it did so cleanly. */
  async stop(deadlineMs: number): Promise<boolean> {
    // A signal is no gentle request on Windows, but a worker that is still loading would miss a message.
    if (this.isListening) this.worker.send(STOP, () => {});
    else this.worker.process.kill('SIGTERM');
    const timer = setTimeout(() => this.kill(), deadlineMs + GRACE_MS);
    const how = await this.ended;
    clearTimeout(timer);
    return how === 'exit code 0' || !this.isListening;
  }

  kill(): void {
    this.worker.process.kill('SIGKILL');
  }
}
