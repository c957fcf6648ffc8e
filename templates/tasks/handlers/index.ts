import type { Handlers } from '../openapi/generated/index.js';
import * as tasks from './tasks.js';

export const handlers: Handlers = {
  ...tasks,
};
