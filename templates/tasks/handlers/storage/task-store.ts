import { provide } from 'keelson';
import type { Schemas } from '../../openapi/generated/index.js';

export type TaskStore = Map<string, Schemas['Task']>;

/** Made once, when the app starts. It lives in one process's memory: open your database here instead. */
export const store = provide({ scope: 'app' }, (): TaskStore => new Map());
