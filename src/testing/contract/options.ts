import type { MaybePromise } from '../../runtime/exchange.js';

/**
 * A request before it is encoded, with values as a handler would see them.
 *
 * @example
 * const signIn = (request: TestRequest): void => { request.body = { username: 'ada', password: 'Secret-123' }; };
 */
export interface TestRequest {
  path: Record<string, unknown>;
  query: Record<string, unknown>;
  /** By lower-case name. */
  headers: Record<string, unknown>;
  cookies: Record<string, unknown>;
  body?: unknown;
  contentType?: string | undefined;
}

export type Credentials = Record<string, string | { username: string; password: string } | undefined>;

export interface OperationName {
  id: string;
  method: string;
  path: string;
}

/**
 * How contract tests run. Every field is optional.
 *
 * @example
 * const options: ContractTestOptions = { seed: 7, auth: { bearer: token }, mayRefuse: { registerUser: true } };
 */
export interface ContractTestOptions<Id extends string = string> {
  /** The same seed gives the same requests. Default: 1. */
  seed?: number | undefined;
  /** Random valid requests for each operation, besides examples and boundaries. Default: 10. */
  runs?: number | undefined;
  /** The most boundary requests for each operation, and the most one-fault requests. Default: 100. */
  variations?: number | undefined;
  /** Credentials by scheme name, or a function that gives them for each operation. */
  auth?: Credentials | ((operation: OperationName) => MaybePromise<Credentials | undefined>);
  /** Sent with every request. */
  headers?: Record<string, string>;
  /** Values, or functions that give them, by the name of a parameter or a body field. */
  fixtures?: Record<string, unknown>;
  /** Changes a valid request before it is sent, in place or by returning another. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a hook that changes the request in place returns nothing
  prepare?: { [Key in Id]?: (request: TestRequest) => MaybePromise<TestRequest | undefined | void> };
  /** Rules that a schema cannot state: whether it is right that a request within the schema was refused as invalid. */
  mayRefuse?: { [Key in Id]?: true | ((request: TestRequest, answer: { status: number; body: unknown }) => boolean) };
  /** Tests only these operations. Others are still called to make what these need. */
  only?: readonly Id[];
  /** Never calls these operations. */
  skip?: readonly Id[];
  /** How long an answer may take. Default: 10,000. */
  timeoutMs?: number | undefined;
  /** How long a stream or a WebSocket is listened to. Default: 200. */
  listenMs?: number | undefined;
  /** A file to write a JUnit report to. */
  junit?: string | undefined;
  /** Called before each operation. */
  onProgress?: (progress: { operation: OperationName; done: number; total: number }) => void;
}

export type CheckName =
  | 'server-error'
  | 'no-answer'
  | 'unimplemented'
  | 'answer-breaks-contract'
  | 'valid-refused'
  | 'invalid-accepted'
  | 'credentials-not-required'
  | 'created-not-readable'
  | 'deleted-still-readable';

export interface Failure {
  check: CheckName;
  message: string;
  /** Commands that repeat it, in order. Credentials are shell variables. */
  curl: string[];
}

export interface OperationReport extends OperationName {
  /** How many answers had each status. */
  statuses: Record<number, number>;
  /** The declared statuses that no answer had. */
  unreached: string[];
  /** Whether any request succeeded: a 2xx, a 101, or the redirect that stands for success. */
  reached: boolean;
  /** Why it was not tested. */
  skipped?: string;
  failures: Failure[];
  seconds: number;
}

/**
 * What a run of contract tests found.
 *
 * @example
 * expect(report.operations.filter(({ reached }) => !reached)).toEqual([]);
 */
export interface ContractReport {
  title: string;
  seed: number;
  passed: boolean;
  requests: number;
  operations: OperationReport[];
  /** The table and the failures, as `keelson test` prints them. */
  text: string;
}
