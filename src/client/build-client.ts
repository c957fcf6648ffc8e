import { mapValues } from '../contract/record.js';
import { decodeResponse } from './decode.js';
import type { ClientPlan } from './plan.js';
import { type Call, send } from './send.js';
import type { ClientOptions } from './types.js';

/**
 * Makes a method for each route. Generated code calls it, with the types that go with the plan.
 *
 * @example
 * export const createClient = (options: ClientOptions<Credentials>): Client => buildClient(plan, options);
 */
export function buildClient<Client, Credentials>(plan: ClientPlan, options: ClientOptions<Credentials>): Client {
  if (options?.baseUrl === undefined)
    throw new TypeError("A client needs a baseUrl, such as 'https://example.com/v1'.");
  const methods = mapValues(plan.routes, (route) => async (call: Call = {}) => {
    return decodeResponse(route, await send(route, plan.schemes, options as ClientOptions, call), plan.conversions);
  });
  return methods as Client;
}
