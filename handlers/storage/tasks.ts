import { v7 as uuid } from 'uuid';
import type { Database, TaskRow } from './tables.js';
import { timestamp } from './time.js';

export function insertTask(db: Database, userId: string, kind: TaskRow['kind']): Promise<TaskRow> {
  const now = timestamp();
  return db
    .insertInto('tasks')
    .values({
      id: uuid(),
      user_id: userId,
      kind,
      status: 'pending',
      attempts: 0,
      due_at: now,
      created_at: now,
      updated_at: now,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function findTask(db: Database, id: string): Promise<TaskRow | undefined> {
  return db.selectFrom('tasks').selectAll().where('id', '=', id).executeTakeFirst();
}

/** Tasks that wait, and tasks whose process has stopped renewing their lease. */
export function findDueTasks(db: Database, limit: number): Promise<TaskRow[]> {
  return db.selectFrom('tasks').selectAll().where('due_at', '<=', timestamp()).orderBy('due_at').limit(limit).execute();
}

/**
 * Changes a task unless its status or its attempts have changed since it was read, and then gives nothing. So of two
 * processes that claim a task one wins, and a process that has lost its lease cannot overwrite its successor's state.
 */
export function advanceTask(
  db: Database,
  task: TaskRow,
  changes: Partial<Pick<TaskRow, 'status' | 'attempts' | 'due_at'>>,
): Promise<TaskRow | undefined> {
  return db
    .updateTable('tasks')
    .set({ ...changes, updated_at: timestamp() })
    .where('id', '=', task.id)
    .where('status', '=', task.status)
    .where('attempts', '=', task.attempts)
    .returningAll()
    .executeTakeFirst();
}
