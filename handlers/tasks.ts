import { inject } from 'keelson';
import type { Handlers } from '../openapi/generated/index.js';
import { db } from './providers/database.js';
import { visibleTo } from './security.js';
import { findTask } from './storage/tasks.js';

export const getTask: Handlers['getTask'] = inject({ db }, async ({ auth, path }, { db }) => {
  return { status: 200, body: visibleTo(auth.oauth, 'task', await findTask(db, path.task_id)) };
});
