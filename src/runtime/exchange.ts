/** What handlers, providers, verifiers and middleware are given, and what they give back. */
import type { IncomingMessage } from 'node:http';

export type MaybePromise<Value> = Value | Promise<Value>;

/** The part of pino's interface that Keelson uses. */
export interface Logger {
  info(fields: object, message?: string): void;
  warn(fields: object, message?: string): void;
  error(fields: object, message?: string): void;
}

/** A request as it arrived, before the contract is applied. */
export interface RawRequest {
  readonly method: string;
  /** The path and query as sent, such as `/products?limit=5`. */
  readonly url: string;
  /** By lower-case name. Middleware may change them. */
  readonly headers: Record<string, string | string[] | undefined>;
  /** The peer's address, or the client's behind a trusted proxy. Empty in `app.fetch`. */
  ip: string;
  protocol: 'http' | 'https';
  /** Set by the `requestId` middleware, and added to what Keelson logs about the request. */
  id: string | undefined;
  /** Known once the request has been routed, so middleware reads it after `next`. */
  readonly operation: { readonly id: string; readonly method: string; readonly path: string } | undefined;
  /** Aborts when the client leaves, and when shutdown ends a stream. */
  readonly signal: AbortSignal;
  /** The app's logger. */
  readonly log: Logger;
  /** Node's own request. There is none in `app.fetch`. */
  readonly node: IncomingMessage | undefined;
  /** Calls back once, when the answer has been sent or the client has left. */
  onEnd(callback: () => void): void;
}

/** A response on its way out, after the contract has been applied. */
export interface Answer {
  status: number;
  /** By lower-case name. Keelson sets `content-length` for a body that is not a stream. */
  headers: Record<string, string | string[]>;
  body: string | Uint8Array | AsyncIterable<string | Uint8Array> | undefined;
}

/**
 * Runs around every request. `next` never rejects: an error further in has already become an answer.
 *
 * @example
 * const noSniff: Middleware = async (request, next) => {
 *   const answer = await next();
 *   answer.headers['x-content-type-options'] = 'nosniff';
 *   return answer;
 * };
 */
export type Middleware = (request: RawRequest, next: () => Promise<Answer>) => MaybePromise<Answer>;

/** What a generated handler's request is made of. */
export interface RequestParts {
  operationId: string;
  path: object;
  query: object;
  headers: object;
  cookies: object;
  body: unknown;
  contentType: string | undefined;
  auth: object;
}

/** The validated request that a handler gets. Without a type argument, it is any operation's, as providers see it. */
export interface ApiRequest<Parts extends RequestParts = UnknownParts> {
  readonly operationId: Parts['operationId'];
  readonly path: Parts['path'];
  readonly query: Parts['query'];
  /** By lower-case name. Declared headers are converted; the others are as they were sent. */
  readonly headers: Parts['headers'] & { readonly [name: string]: unknown };
  readonly cookies: Parts['cookies'];
  readonly body: Parts['body'];
  /** The body's media type, in lower case and without parameters. */
  readonly contentType: Parts['contentType'];
  /** The users that the verifiers named, by scheme. */
  readonly auth: Parts['auth'];
  /** Aborts when the client leaves, and when shutdown ends a stream. */
  readonly signal: AbortSignal;
  readonly raw: RawRequest;
}

interface UnknownParts extends RequestParts {
  path: Record<string, unknown>;
  query: Record<string, unknown>;
  headers: Record<string, unknown>;
  cookies: Record<string, unknown>;
  auth: Record<string, unknown>;
}

/** Headers that a reply may carry beside the declared ones. A list for `set-cookie` is sent as a header each. */
export type ReplyHeaders = Record<string, unknown>;

/** A body that is sent as it is. Node's streams and the web's are both async iterables. */
export type BinaryBody = string | Uint8Array | Blob | AsyncIterable<string | Uint8Array>;

/** Any operation's reply. */
export interface Reply {
  status: number;
  body?: unknown;
  headers?: ReplyHeaders;
  contentType?: string;
}

export type Handler = (request: ApiRequest) => MaybePromise<Reply>;

/** From a bearer, OAuth2 or OpenID Connect scheme, or any other `Authorization` scheme but Basic. */
export interface TokenCredential {
  token: string;
}

/** From an API key, or the SHA-256 fingerprint of a client certificate that TLS has verified. */
export interface KeyCredential {
  key: string;
}

export interface BasicCredential {
  username: string;
  password: string;
}

/** Names the user that a credential belongs to, and the scopes that it grants, or refuses with `null`. */
export type Verifier<Credential, User = unknown> = (
  credential: Credential,
) => MaybePromise<{ user: User; scopes?: readonly string[] } | null | undefined>;
