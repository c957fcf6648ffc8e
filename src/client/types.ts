type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type NumberIn<Text> = Text extends `${infer Value extends number}` ? Value : never;

/**
 * The hundred statuses that begin with a digit, one by one, so that comparing `status` narrows a union.
 *
 * @example
 * type OtherClientError = Exclude<StatusRange<4>, 404>;
 */
export type StatusRange<First extends 1 | 2 | 3 | 4 | 5> = NumberIn<`${First}${Digit}${Digit}`>;

/**
 * One answer of an operation. Without type arguments, it is any answer.
 *
 * @example
 * const log = ({ status, headers }: Result) => console.log(status, headers['x-request-id']);
 */
export interface Result<
  Status extends number = number,
  Body = unknown,
  ContentType extends string | undefined = string | undefined,
  Declared = unknown,
> {
  status: Status;
  body: Body;
  /** By lower-case name. Declared headers are converted, and `set-cookie` is a list. */
  headers: Declared & { readonly 'set-cookie'?: string[]; readonly [name: string]: unknown };
  /** The body's media type, in lower case and without parameters. */
  contentType: ContentType;
  /** What `fetch` gave. */
  response: Response;
}

/**
 * Credentials by scheme name. A function is asked before each call that can use it.
 *
 * @example
 * const auth: Auth<{ bearer: string }> = { bearer: () => session.token };
 */
export type Auth<Credentials> = {
  [Scheme in keyof Credentials]?:
    | Credentials[Scheme]
    | undefined
    | (() => Credentials[Scheme] | undefined | Promise<Credentials[Scheme] | undefined>);
};

export type AnyCredentials = Record<string, string | { username: string; password: string }>;

type FetchSettings = Omit<RequestInit, 'method' | 'headers' | 'body' | 'signal'>;

/**
 * What any call may be given beside its values.
 *
 * @example
 * await client.listProducts({ signal: AbortSignal.timeout(5000) });
 */
export interface CallOptions<Credentials = AnyCredentials> {
  /** In place of the client's. With `{}`, none are sent. */
  auth?: Auth<Credentials> | undefined;
  /** Aborts the call, and the stream that it gave. */
  signal?: AbortSignal | undefined;
  /** More options for `fetch`, such as `credentials` or `redirect`. */
  init?: FetchSettings | undefined;
}

/**
 * The options of a generated `createClient`.
 *
 * @example
 * const client = createClient({ baseUrl: 'https://example.com/v1', auth: { bearer: token } });
 */
export interface ClientOptions<Credentials = AnyCredentials> {
  /** The server's URL, with the base path. In a browser it may be relative. */
  baseUrl: string | URL;
  auth?: Auth<Credentials> | undefined;
  /** Sent with every call, unless the call gives its own. */
  headers?: Record<string, string> | undefined;
  /** In place of the global one: for retries, logging or a proxy. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** More options for `fetch`, such as `credentials: 'include'`. */
  init?: FetchSettings | undefined;
}

/**
 * A request body that is sent as it is.
 *
 * @example
 * const body: Upload = new File([bytes], 'photo.png', { type: 'image/png' });
 */
export type Upload = Blob | Uint8Array | string | ReadableStream<Uint8Array>;

/**
 * A server-sent event whose data has no schema. It has only the fields that were sent.
 *
 * @example
 * const show = ({ event, data }: ServerSentEvent) => console.log(event, data);
 */
export interface ServerSentEvent {
  data?: string;
  event?: string;
  id?: string;
  retry?: number;
}
