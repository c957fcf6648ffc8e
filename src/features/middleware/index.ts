export { type AccessLogOptions, accessLog } from './access-log.js';
export { type CompressOptions, compress } from './compress.js';
export { type CorsOptions, cors } from './cors.js';
export { type RequestIdOptions, requestId } from './request-id.js';
export { timing } from './timing.js';
export { trustProxy } from './trust-proxy.js';
