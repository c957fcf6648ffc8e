import type { Contract, ContractTypes } from '../contract/contract.js';
import type { Limits } from '../contract/model.js';
import type { Codec } from '../http/codec.js';
import type { Format, Validator } from '../schema/rules.js';
import type {
  ApiRequest,
  BasicCredential,
  KeyCredential,
  Logger,
  MaybePromise,
  Middleware,
  RawRequest,
  Reply,
  TokenCredential,
  Verifier,
} from './exchange.js';
import type { HttpError } from './http-error.js';
import type { Provider } from './provider.js';

/** Any value of these kinds, spelt so that TypeScript keeps a literal's own type where one is expected. */
type Literal =
  | ('' | (string & {}))
  | (0 | (number & {}))
  | boolean
  | readonly [Literal?]
  | readonly Literal[]
  | AsyncIterable<Literal>
  | { [key: string]: Literal };

/**
 * TypeScript types a handler without parameters that is written inside `createApp(...)` before it has looked at `spec`,
 * and so as an untyped one. Literals among the types that it may return keep its `status: 200` from becoming `number`.
 */
type UntypedHandler = (
  request: ApiRequest,
) => MaybePromise<Reply | { status: 200 | (number & {}); [part: string]: Literal }>;

/** The types of an app whose document is read at start, and so has none generated. */
export interface UntypedContract extends ContractTypes {
  handlers: Record<string, UntypedHandler>;
  security: Record<string, Verifier<Partial<TokenCredential & KeyCredential & BasicCredential>>>;
  validators: Record<string, Validator<unknown>>;
  calls: Record<string, never>;
}

/** Turns a thrown error into a reply or an `HttpError`, or leaves it to the next handler with `undefined`. */
export type ErrorHandler<Thrown> = (error: Thrown, request: RawRequest) => MaybePromise<Reply | HttpError | undefined>;

/** Made by `onError`. */
export interface ErrorRule {
  readonly match: number | (abstract new (...args: never[]) => Error);
  readonly handle: ErrorHandler<never>;
}

/** Where the documentation is served. `false` switches one page off. */
export interface DocsOptions {
  swagger?: string | false;
  redoc?: string | false;
  json?: string | false;
  yaml?: string | false;
}

/** The options that do not depend on how much of the contract is implemented. */
export interface AppSettings<Types extends ContractTypes = UntypedContract> {
  /** Rules that a schema cannot state, by schema name. They run on requests. */
  validators?: Types['validators'];
  /** String formats of your own, by name. They are checked both ways. */
  formats?: Record<string, Format>;
  /** Readers and writers for other media types, by media type. */
  codecs?: Record<string, Codec>;
  /** Providers that run before every handler, or before those of a tag. */
  guards?: { app?: readonly Provider<unknown>[]; tags?: { [Tag in Types['tag']]?: readonly Provider<unknown>[] } };
  /** Pairs of a provider and its replacement, for this app alone. */
  overrides?: readonly (readonly [Provider<unknown>, Provider<unknown>])[];
  /** The first is the outermost. */
  middleware?: readonly Middleware[];
  /** Handlers by class and by status, each made by `onError`. */
  errorHandlers?: readonly ErrorRule[];
  /** Gives every error another shape. `undefined` keeps the usual one. */
  formatError?: (error: HttpError, request: RawRequest) => Omit<Reply, 'status'> | undefined;
  /** In place of the path of the document's first server. */
  basePath?: string;
  /** For all operations, and for single ones by operationId. The latter win over `x-limits`, which wins over the former. */
  limits?: Partial<Limits> & { operations?: { [Id in keyof Types['handlers']]?: Partial<Limits> } };
  /** Default: pino, on standard output. */
  logger?: Logger | false;
  docs?: DocsOptions | false;
  /** Origins besides its own whose pages may open the app's WebSockets. `*` admits all. */
  websocketOrigins?: readonly string[];
  /** Compiles every validator at start, instead of on first use. */
  precompile?: boolean;
}

/** What an operation without a handler does: stop the start, answer 501, or answer with a sample. */
export type Unimplemented = 'error' | '501' | 'mock';

export interface AppOptions<Types extends ContractTypes = UntypedContract, Mode extends Unimplemented = Unimplemented>
  extends AppSettings<NoInfer<Types>> {
  /** The generated `contract`, the path of a document, or a document. */
  spec: Contract<Types> | string | URL | { openapi: unknown } | { swagger: unknown } | Record<string, unknown>;
  /** By operationId. */
  handlers?: NoInfer<[Mode] extends ['error'] ? Types['handlers'] : Partial<Types['handlers']>>;
  /** Verifiers, by scheme name. */
  security?: NoInfer<Partial<Types['security']>>;
  /** Default: `'error'`. */
  unimplemented?: Mode;
}

export interface ListenOptions {
  /** Default: 127.0.0.1. */
  host?: string;
  /** Default: 8000. With 0, the system picks a free one. */
  port?: number;
  /** Serves HTTPS, with these options for `node:https`. */
  tls?: import('node:https').ServerOptions;
}

export interface App<Types extends ContractTypes = ContractTypes> {
  /** Starts a server. `url` is its origin, without the base path. */
  listen(options?: ListenOptions): Promise<{ url: string }>;
  /** Answers a request without a socket, through the same pipeline. */
  fetch(request: Request | string | URL, init?: RequestInit): Promise<Response>;
  /** A request listener for any Node server, or for `express().use`. */
  readonly listener: (
    request: import('node:http').IncomingMessage,
    response: import('node:http').ServerResponse,
  ) => void;
  /** The `upgrade` listener to go with it, for WebSockets. */
  readonly upgrade: (
    request: import('node:http').IncomingMessage,
    socket: import('node:stream').Duplex,
    head: Buffer,
  ) => void;
  /**
   * Stops accepting, ends streams, finishes requests and tasks, and closes providers.
   * What is still running after `deadlineMs` (default: 10,000) is cut off.
   */
  close(options?: { deadlineMs?: number }): Promise<void>;
  /** Never set: it only carries the types. */
  readonly types?: Types;
}
