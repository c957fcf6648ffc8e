/** From anything that was thrown to an answer. */
import { STATUS_CODES } from 'node:http';
import { isJson } from '../http/media-type.js';
import { Refusal } from '../http/refusal.js';
import { writeHeaders } from '../http/reply-headers.js';
import { hasNoBody, invalidStatusOf, responseFor } from '../http/responses.js';
import { ReplyError } from '../schema/output.js';
import { stringify } from '../schema/plain.js';
import type { Call } from './call.js';
import type { Answer, MaybePromise, Reply } from './exchange.js';
import { HttpError, ValidationError } from './http-error.js';
import type { AppSettings, ErrorHandler, ErrorRule } from './options.js';
import type { Validator } from './validator.js';

const PROBLEM = 'application/problem+json';

/**
 * Makes an entry for `errorHandlers`: for errors of a class, or for `HttpError`s with a status. Those for a class are
 * asked first, in order. Any other error is an `HttpError` 500 by the time those for a status are asked.
 *
 * @example
 * errorHandlers: [onError(OutOfStock, (error) => new HttpError(409, error.message))]
 */
export function onError(status: number, handle: ErrorHandler<HttpError>): ErrorRule;
export function onError<Thrown extends Error>(
  type: abstract new (...args: never[]) => Thrown,
  handle: ErrorHandler<Thrown>,
): ErrorRule;
export function onError(match: ErrorRule['match'], handle: ErrorRule['handle']): ErrorRule {
  return { match, handle };
}

/** @internal */
export function plainFailure(status: number): Answer {
  return {
    status,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ detail: STATUS_CODES[status] }),
  };
}

/** Keelson's own refusals, in the form that error handlers are promised. */
function publicForm(thrown: unknown, { operation }: Call): unknown {
  if (thrown instanceof Refusal) return new HttpError(thrown.status, thrown.message);
  const isRestated = thrown instanceof ValidationError && operation && thrown.status !== invalidStatusOf(operation);
  return isRestated ? new ValidationError(thrown.detail, invalidStatusOf(operation)) : thrown;
}

function asHttpError(thrown: unknown, call: Call): HttpError {
  if (thrown instanceof HttpError) return thrown;
  // A handler that gives up because its client has left has done nothing wrong.
  if (call.isAborted && thrown instanceof Error && thrown.name === 'AbortError')
    return new HttpError(499, 'Client Closed Request');
  call.logError(thrown, thrown instanceof ReplyError ? 'The reply breaks the contract' : 'The request failed');
  return new HttpError(500, undefined, { cause: thrown });
}

function usualShape(error: HttpError, { operation }: Call): Omit<Reply, 'status'> {
  const { status, detail, message } = error;
  const content = operation && responseFor(operation, status)?.content;
  if (!content?.some(({ type }) => type === PROBLEM)) return { body: { detail } };
  const problem = { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail: message };
  const more =
    error instanceof ValidationError ? { detail: 'The request is not valid', errors: detail } : { errors: detail };
  return { contentType: PROBLEM, body: typeof detail === 'string' ? problem : { ...problem, ...more } };
}

/** @internal */
export class ErrorAnswers {
  private readonly rules: readonly ErrorRule[];
  private readonly format: AppSettings['formatError'];
  private readonly validator: Validator;

  constructor({ errorHandlers = [], formatError }: AppSettings, validator: Validator) {
    this.rules = errorHandlers;
    this.format = formatError;
    this.validator = validator;
  }

  /** Never throws, and never rejects. */
  answer(thrown: unknown, call: Call): MaybePromise<Answer> {
    const giveUp = (error: unknown): Answer => {
      call.logError(error, 'An error could not be turned into an answer');
      return plainFailure(500);
    };
    try {
      const error = publicForm(thrown, call);
      return this.rules.length > 0
        ? this.byRules(error, call).catch(giveUp)
        : this.fromError(asHttpError(error, call), call);
    } catch (error) {
      return giveUp(error);
    }
  }

  private async byRules(thrown: unknown, call: Call): Promise<Answer> {
    const ask = async (
      error: unknown,
      applies: (match: ErrorRule['match']) => boolean,
    ): Promise<Reply | HttpError | undefined> => {
      for (const { handle } of this.rules.filter(({ match }) => applies(match))) {
        try {
          const result = await handle(error as never, call);
          if (result) return result;
        } catch (again) {
          return asHttpError(again, call);
        }
      }
      return undefined;
    };
    const byClass = await ask(thrown, (match) => typeof match === 'function' && thrown instanceof match);
    if (byClass && !(byClass instanceof HttpError)) return this.fromReply(byClass, call);
    const error = byClass ?? asHttpError(thrown, call);
    const result = (await ask(error, (match) => match === error.status)) ?? error;
    if (result instanceof HttpError) return this.fromError(result, call);
    const answer = this.fromReply(result, call);
    // `Allow`, `Retry-After` and the like hold for as long as the status does.
    return answer.status === error.status
      ? { ...answer, headers: { ...this.headersOf(error, call), ...answer.headers } }
      : answer;
  }

  private headersOf({ status, headers }: HttpError, { route }: Call): Answer['headers'] {
    const written = writeHeaders(headers, [], this.validator.setting.output);
    if (status === 401) written['www-authenticate'] ??= route?.challenge ?? 'Bearer';
    return written;
  }

  private fromError(error: HttpError, call: Call): Answer {
    const shape = this.format?.(error, call) ?? usualShape(error, call);
    return this.unchecked(error.status, shape, this.headersOf(error, call));
  }

  /** An error handler's reply is held to the contract wherever that has a response for it. */
  private fromReply(reply: Reply, { route }: Call): Answer {
    if (!route || !responseFor(route.operation, reply.status)) return this.unchecked(reply.status, reply, {});
    const { status, headers, body } = this.validator.validateResponse(reply, route).coerced;
    if (typeof body === 'object' && !(body instanceof Uint8Array))
      throw new TypeError('An error handler cannot stream.');
    return { status, headers, body };
  }

  private unchecked(
    status: number,
    { body, headers: added, contentType }: Omit<Reply, 'status'>,
    headers: Answer['headers'],
  ): Answer {
    if (added) Object.assign(headers, writeHeaders(added, [], this.validator.setting.output));
    if (body === undefined || hasNoBody(status)) return { status, headers, body: undefined };
    const type = contentType ?? 'application/json';
    headers['content-type'] = type;
    const isWritten = body instanceof Uint8Array || (typeof body === 'string' && !isJson(type));
    return { status, headers, body: isWritten ? body : stringify(body) };
  }
}
