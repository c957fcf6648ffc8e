import { UnexpectedResponse } from '../client/decode.js';
import { callableOperations, Planner } from '../client/planner.js';
import { type Call, send } from '../client/send.js';
import type { Auth, ClientOptions, Result } from '../client/types.js';
import type { ContractTypes } from '../contract/contract.js';
import type { Operation } from '../contract/model.js';
import type { BasicCredential } from '../runtime/exchange.js';
import { causeOf, inspect } from '../runtime/inspect.js';
import type { App } from '../runtime/options.js';
import { ReplyError } from '../schema/output.js';
import { type AnswerChecker, answerChecker } from './check-answer.js';

type CredentialFor<Verifier> = Verifier extends (credential: infer Credential) => unknown
  ? Credential extends BasicCredential
    ? BasicCredential
    : BasicCredential extends Credential
      ? BasicCredential | string
      : string
  : never;

/**
 * What a test client sends with every call.
 *
 * @example
 * const admin = testClient(app, { auth: { bearer: adminToken } });
 */
export interface TestClientOptions<Types extends ContractTypes = ContractTypes> {
  /** By scheme name. */
  auth?: Auth<{ [Scheme in keyof Types['security']]: CredentialFor<Types['security'][Scheme]> }> | undefined;
  headers?: Record<string, string> | undefined;
}

/**
 * The generated client's methods, or untyped ones for an app whose document is read at start.
 *
 * @example
 * let client: TestClient<typeof app>;
 */
export type TestClient<Tested extends App> =
  Tested extends App<infer Types>
    ? string extends keyof Types['calls']
      ? Record<string, (input?: Call) => Promise<Result>>
      : Types['calls']
    : never;

/** The app turns a reply that breaks the contract into a 500, which a `default` response would let pass. */
async function explaining(operation: Operation, response: Response, check: AnswerChecker): Promise<Result> {
  const cause = causeOf(response);
  if (cause instanceof ReplyError) {
    throw new UnexpectedResponse(
      `The reply of ${operation.id} breaks the contract: ${cause.message}`,
      'body',
      response,
    );
  }
  return check(operation, response).catch((error: Error) => {
    throw cause === undefined ? error : Object.assign(error, { cause });
  });
}

/**
 * Calls an app in process. A call rejects if its answer breaks the contract: in status, headers, media type or body.
 *
 * @example
 * const { status, body } = await testClient(app).getProduct({ path: { product_id: id } });
 */
export function testClient<Types extends ContractTypes>(
  app: App<Types>,
  options: TestClientOptions<NoInfer<Types>> = {},
): TestClient<App<Types>> {
  const { model, basePath, formats } = inspect(app);
  const check = answerChecker(model, formats);
  const planner = new Planner(model);
  const settings = { ...options, baseUrl: `http://test${basePath}`, fetch: app.fetch.bind(app) } as ClientOptions;
  const methods = callableOperations(model).map((operation) => {
    const method = async (call: Call = {}): Promise<Result> => {
      const response = await send(planner.route(operation), model.securitySchemes, settings, call);
      return explaining(operation, response, check);
    };
    return [operation.id, method];
  });
  return Object.fromEntries(methods);
}

/**
 * Lets one value past the types, to test that it is refused. The rest of the call stays typed.
 *
 * @example
 * const { status } = await client.listProducts({ query: { limit: invalid('many') } });
 */
export function invalid(value: unknown): never {
  return value as never;
}
