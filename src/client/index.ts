export { buildClient } from './build-client.js';
export { UnexpectedResponse } from './decode.js';
export type { ClientPlan } from './plan.js';
export type { ServerSentEvent } from './streams.js';
export type { Auth, CallOptions, ClientOptions, Result, StatusRange, Upload } from './types.js';
