import type { Model, Operation } from '../contract/model.js';
import type { Handler } from '../runtime/exchange.js';
import type { AppSettings } from '../runtime/options.js';
import { Sampler } from '../schema/sample/sampler.js';
import { explaining, sampleHandler } from './sample-handler.js';

/** The handlers behind `unimplemented: 'mock'`. */
export function mockHandlers(
  model: Model,
  options: Pick<AppSettings, 'formats' | 'codecs'> = {},
): (operation: Operation) => Handler {
  const sampler = new Sampler(model, options.formats);
  return (operation) => explaining(sampleHandler(sampler, operation, 1, options.codecs));
}
