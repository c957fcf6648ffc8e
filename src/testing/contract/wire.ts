import type { Planner } from '../../client/planner.js';
import { send } from '../../client/send.js';
import type { Model, Operation } from '../../contract/model.js';
import type { Credentials, TestRequest } from './options.js';
import { isCredential, slotsOf, withValue } from './slots.js';
import type { Target, Wire } from './target.js';

export interface Sender {
  auth: Credentials;
  /** By lower-case name. */
  headers: Record<string, string>;
}

/** The client's own encoding of a request. The user's headers win over generated ones. */
export async function wireOf(
  { model, planner, target: { baseUrl } }: { model: Model; planner: Planner; target: Target },
  operation: Operation,
  request: TestRequest,
  { auth, headers }: Sender,
): Promise<Wire> {
  const wire: Wire = { method: operation.method, url: baseUrl, headers: {}, body: undefined };
  const capture = async (url: unknown, init?: RequestInit): Promise<Response> => {
    wire.url = String(url);
    wire.headers = Object.fromEntries(new Headers(init?.headers));
    if (init?.body !== null) wire.body = Buffer.from(await new Response(init?.body).arrayBuffer());
    return new Response();
  };
  const keyless = slotsOf(operation, request.contentType)
    .filter((slot) => isCredential(model, operation, slot))
    .reduce((rest, { loc }) => withValue(rest, loc, undefined), request);
  const call = { ...keyless, headers: { ...keyless.headers, ...headers } };
  await send(planner.route(operation), model.securitySchemes, { baseUrl, auth, fetch: capture }, call);
  const [sent, base] = [new URL(wire.url), new URL(baseUrl)];
  if (sent.origin !== base.origin || !`${sent.pathname}/`.startsWith(base.pathname.replace(/\/?$/, '/'))) {
    throw new TypeError(`The path ${operation.path} leads out of ${baseUrl}.`);
  }
  return { ...wire, url: sent.href };
}
