import type { Model, Operation } from '../contract/model.js';
import type { Handler } from '../runtime/exchange.js';
import type { Format } from '../schema/rules.js';
import { Sampler } from '../schema/sample/sampler.js';
import { sampleHandler } from './sample-handler.js';

/** The handlers behind `unimplemented: 'mock'`. */
export function mockHandlers(
  model: Model,
  options: { formats?: Record<string, Format> | undefined } = {},
): (operation: Operation) => Handler {
  const sampler = new Sampler(model, options.formats);
  return (operation) => sampleHandler(sampler, operation, 1);
}
