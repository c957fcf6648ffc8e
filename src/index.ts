export type { Contract } from './contract/contract.js';
export { ContractError } from './contract/diagnostic.js';
export type { Limits } from './contract/model.js';
export { createApp } from './create-app.js';
export type { Codec } from './http/codec.js';
export { attachment, type CookieAttributes, cookie, redirect } from './http/headers.js';
export { onError } from './runtime/error-answers.js';
export type {
  Answer,
  ApiRequest,
  BasicCredential,
  BinaryBody,
  Handler,
  KeyCredential,
  Logger,
  MaybePromise,
  Middleware,
  RawRequest,
  Reply,
  ReplyHeaders,
  TokenCredential,
  Verifier,
} from './runtime/exchange.js';
export { HttpError, ValidationError } from './runtime/http-error.js';
export { logger } from './runtime/logger.js';
export type { App, AppOptions, ListenOptions } from './runtime/options.js';
export { inject, type Provider, provide } from './runtime/provider.js';
export { type BackgroundTasks, backgroundTasks } from './runtime/tasks.js';
export type { Fault } from './schema/fault.js';
export type { Format, Validator } from './schema/rules.js';
