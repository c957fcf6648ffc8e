export { buildClient } from './build-client.js';
export { UnexpectedResponse } from './decode.js';
export { parseConverted } from './extras/parse-converted.js';
export { readItems } from './extras/read-items.js';
export { writeItems } from './extras/write-items.js';
export { writeMultipart } from './extras/write-multipart.js';
export { writeParameter } from './extras/write-parameter.js';
export type { ClientPlan } from './plan.js';
export type { Auth, CallOptions, ClientOptions, Result, ServerSentEvent, StatusRange, Upload } from './types.js';
