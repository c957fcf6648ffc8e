import type { Logger } from 'keelson';
import type { Database, TaskRow, UserRow } from '../storage/tables.js';
import { advanceTask, findDueTasks } from '../storage/tasks.js';
import { timestamp } from '../storage/time.js';
import { findUser } from '../storage/users.js';
import { Loop } from './loop.js';

/** The work of each kind of task. After a crash it runs again, so doing it twice must do no harm. */
export type Jobs = Record<TaskRow['kind'], (user: UserRow) => Promise<void>>;

const LEASE_MS = 10_000;
const RETRY_MS = 2_000;
const MOST_ATTEMPTS = 3;
const BATCH = 10;

/** Runs tasks under a lease. A process that dies stops renewing it, and any other then takes the task over. */
export class TaskRunner {
  readonly #db: Database;
  readonly #jobs: Jobs;
  readonly #logger: Logger;

  constructor(db: Database, jobs: Jobs, logger: Logger) {
    this.#db = db;
    this.#jobs = jobs;
    this.#logger = logger;
  }

  /** Does nothing if another process has claimed the task first. */
  async run(due: TaskRow): Promise<void> {
    if (due.attempts >= MOST_ATTEMPTS) {
      await advanceTask(this.#db, due, { status: 'failed', due_at: null });
      return;
    }
    const task = await advanceTask(this.#db, due, {
      status: 'running',
      attempts: due.attempts + 1,
      due_at: timestamp(LEASE_MS),
    });
    if (task) await advanceTask(this.#db, task, await this.#attempt(task));
  }

  async runAllDue(stopping: AbortSignal): Promise<void> {
    while (!stopping.aborted) {
      const tasks = await findDueTasks(this.#db, BATCH);
      const results = await Promise.allSettled(tasks.map((task) => this.run(task)));
      for (const result of results) if (result.status === 'rejected') throw result.reason;
      if (tasks.length < BATCH) return;
    }
  }

  async #attempt(task: TaskRow): Promise<Pick<TaskRow, 'status' | 'due_at'>> {
    const lease = new Loop({ name: 'Renewing a lease', everyMs: LEASE_MS / 4, logger: this.#logger }, () =>
      advanceTask(this.#db, task, { due_at: timestamp(LEASE_MS) }),
    );
    try {
      const user = await findUser(this.#db, task.user_id);
      if (user) await this.#jobs[task.kind](user);
      return { status: 'completed', due_at: null };
    } catch (error) {
      this.#logger.error({ err: error, task: task.id, attempt: task.attempts }, `The task ${task.kind} failed`);
      if (task.attempts >= MOST_ATTEMPTS) return { status: 'failed', due_at: null };
      return { status: 'pending', due_at: timestamp(RETRY_MS * task.attempts) };
    } finally {
      await lease.stop();
    }
  }
}
