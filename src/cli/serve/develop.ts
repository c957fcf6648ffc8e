import { once } from 'node:events';
import { relative } from 'node:path';
import { ContractError } from '../../contract/diagnostic.js';
import { generate } from '../../generate/generate.js';
import { errorColour, print, printError } from '../terminal.js';
import { describeFailure } from './failure.js';
import type { Plan } from './plan.js';
import { stopSignal } from './stop-signal.js';
import { type Change, type Project, ProjectWatcher } from './watch.js';
import { WorkerProcess } from './worker-process.js';

/** One save is several events, and a formatter or git touches several files. */
const SETTLE_MS = 100;

/** Serves the project until a signal comes. A new server takes over only once it listens, beside the old one. */
export class Development {
  readonly #plan: Plan;
  readonly #project: Project;
  readonly #watcher: ProjectWatcher;
  readonly #stopping = stopSignal(() => {
    this.#starting?.kill();
    this.#serving?.kill();
  });
  #serving: WorkerProcess | undefined;
  #starting: WorkerProcess | undefined;
  #contractIsStale = true;
  #edits = 0;
  #timer: NodeJS.Timeout | undefined;
  #queue = Promise.resolve();

  constructor(plan: Plan, project: Project) {
    this.#plan = plan;
    this.#project = project;
    this.#watcher = new ProjectWatcher(
      project,
      (change, path) => this.#notice(change, path),
      (error) => printError(`Some changes may go unseen: ${describeFailure(error)}`),
    );
  }

  async run(): Promise<void> {
    const stopped = once(this.#stopping, 'abort');
    await this.#watcher.start();
    this.#schedule();
    await stopped;
    clearTimeout(this.#timer);
    await Promise.all([this.#starting, this.#serving].map((child) => child?.stop(this.#plan.deadlineMs)));
    await this.#queue;
    await this.#watcher.close();
  }

  #notice(change: Change, path: string): void {
    // While the contract is broken, any new document may be the file that a `$ref` was missing.
    if (this.#stopping.aborted || (change === 'document' && !this.#contractIsStale)) return;
    if (change === 'contract') this.#contractIsStale = true;
    this.#edits++;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      print(`${relative(this.#project.root, path)} changed.`);
      // It is out of date, and this edit may be the cure for a start that hangs.
      this.#starting?.kill();
      this.#schedule();
    }, SETTLE_MS);
  }

  #schedule(): void {
    const edits = this.#edits;
    const isCurrent = (): boolean => edits === this.#edits && !this.#stopping.aborted;
    this.#queue = this.#queue.then(async () => {
      try {
        if (isCurrent() && this.#contractIsStale) await this.#regenerate(isCurrent);
        if (isCurrent()) await this.#replaceServer();
      } catch (error) {
        if (isCurrent()) this.#explain(error);
      }
    });
  }

  async #regenerate(isCurrent: () => boolean): Promise<void> {
    const { spec, out, remoteRefs } = this.#project;
    try {
      const { contract } = await generate(spec, out, { remoteRefs });
      await this.#watcher.follow(contract.files);
      if (isCurrent()) this.#contractIsStale = false;
    } catch (error) {
      if (error instanceof ContractError) await this.#watcher.follow(error.files);
      throw error;
    }
  }

  async #replaceServer(): Promise<void> {
    const child = new WorkerProcess(this.#plan, 1, { sharesPort: true });
    this.#starting = child;
    const url = await child.listening.finally(() => {
      this.#starting = undefined;
    });
    const previous = this.#serving;
    this.#serving = child;
    void child.ended.then((how) => {
      if (this.#serving !== child || this.#stopping.aborted) return;
      this.#serving = undefined;
      this.#explain(`The server ended (${how}).`);
    });
    await previous?.stop(this.#plan.deadlineMs);
    print(`Listening on ${url}`);
  }

  #explain(error: unknown): void {
    printError(
      error instanceof ContractError ? error.message : `${errorColour.red('error:')} ${describeFailure(error)}`,
    );
    printError(this.#serving ? 'Still serving the last good version.' : 'Waiting for a change.');
  }
}
