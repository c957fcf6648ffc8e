import { type ChildProcess, fork } from 'node:child_process';
import cluster from 'node:cluster';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { WORKER_NUMBER } from '../../features/metrics/workers.js';
import { CommandError } from '../command.js';
import { GRACE_MS, type Plan, type Report, STOP } from './plan.js';

const WORKER = fileURLToPath(new URL(`./worker${extname(import.meta.url)}`, import.meta.url));

/**
 * A cluster shares a port by holding it in the supervisor. That costs a hand-over for each connection, and at shutdown
 * keeps the port open a moment longer than anyone accepts, so a worker that needs no sharing binds the port itself.
 */
function launch(plan: Plan, number: number, sharesPort: boolean): ChildProcess {
  const args = [JSON.stringify(plan)];
  const variables = { [WORKER_NUMBER]: String(number) };
  if (!sharesPort) return fork(WORKER, args, { env: { ...process.env, ...variables } });
  cluster.setupPrimary({ exec: WORKER, args });
  // A worker repeats the errors of its process, where they are handled.
  return cluster.fork(variables).on('error', () => {}).process;
}

/** The supervisor's side of one worker. */
export class WorkerProcess {
  readonly process: ChildProcess;
  /** The app's URL. It rejects with a `CommandError` if the app does not start. */
  readonly listening: Promise<string>;
  /** How the process ended, such as `exit code 1` or `SIGKILL`. */
  readonly ended: Promise<string>;
  isListening = false;

  constructor(plan: Plan, number: number, { sharesPort }: { sharesPort: boolean }) {
    this.process = launch(plan, number, sharesPort);
    this.ended = new Promise((resolve) => {
      // Unlike `exit`, `close` comes after the last message.
      this.process.once('close', (code, signal) => resolve(signal ?? `exit code ${code}`));
      this.process.on('error', (error) => this.process.pid === undefined && resolve(error.message));
    });
    this.listening = new Promise((resolve, reject) => {
      let failure: string | undefined;
      this.process.on('message', (report?: Report) => {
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
    if (this.isListening) this.process.send(STOP, () => {});
    else this.process.kill('SIGTERM');
    const timer = setTimeout(() => this.kill(), deadlineMs + GRACE_MS);
    const how = await this.ended;
    clearTimeout(timer);
    return how === 'exit code 0' || !this.isListening;
  }

  kill(): void {
    this.process.kill('SIGKILL');
  }
}
