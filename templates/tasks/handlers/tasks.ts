import { randomUUID } from 'node:crypto';
import { HttpError, inject } from 'keelson';
import type { Handlers, Schemas } from '../openapi/generated/index.js';
import { store, type TaskStore } from './storage/task-store.js';

function findTask(store: TaskStore, id: string): Schemas['Task'] {
  const task = store.get(id);
  if (!task) throw new HttpError(404, 'No such task');
  return task;
}

export const listTasks: Handlers['listTasks'] = inject({ store }, ({ query }, { store }) => {
  const tasks = [...store.values()].filter((task) => query.done === undefined || task.done === query.done);
  return { status: 200, body: tasks.slice(query.skip, query.skip + query.limit) };
});

export const createTask: Handlers['createTask'] = inject({ store }, ({ body }, { store }) => {
  const task = { id: randomUUID(), ...body };
  store.set(task.id, task);
  return { status: 201, body: task };
});

export const getTask: Handlers['getTask'] = inject({ store }, ({ path }, { store }) => {
  return { status: 200, body: findTask(store, path.task_id) };
});

export const updateTask: Handlers['updateTask'] = inject({ store }, ({ path, body }, { store }) => {
  const task = { ...findTask(store, path.task_id), ...body };
  store.set(task.id, task);
  return { status: 200, body: task };
});

export const deleteTask: Handlers['deleteTask'] = inject({ store }, ({ path }, { store }) => {
  store.delete(findTask(store, path.task_id).id);
  return { status: 204 };
});
