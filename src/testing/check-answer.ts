import { decodeResponse, UnexpectedResponse } from '../client/decode.js';
import { isAsyncIterable } from '../client/extras/write-items.js';
import { Planner } from '../client/planner.js';
import type { Result } from '../client/types.js';
import type { Media, Model, Operation, Parameter, Schema } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { mediaFor } from '../http/media-type.js';
import { responseFor } from '../http/responses.js';
import type { Fault, Loc } from '../schema/fault.js';
import { Judge } from '../schema/judge.js';
import type { Format } from '../schema/rules.js';

const FAULTS_SHOWN = 10;
const BODY_SHOWN = 500;

/** Reads an answer as the client does. An `UnexpectedResponse` says in which `part` it breaks the contract. */
export type AnswerChecker = (operation: Operation, response: Response) => Promise<Result>;

/** An error's body usually says why it was sent. Any other body may be endless. */
async function withErrorBody(error: UnexpectedResponse): Promise<UnexpectedResponse> {
  const { message, part, response } = error;
  const isShort = /[/+]json\s*(;|$)/.test(response.headers.get('content-type') ?? '');
  if (response.status < 400 || response.bodyUsed || !isShort) return error;
  const text = await response.clone().text();
  return new UnexpectedResponse(`${message}\n  ${text.slice(0, BODY_SHOWN)}`, part, response);
}

/** The items of a stream are checked as they are read, so it is the loop over them that throws. */
export function answerChecker(model: Model, formats: Record<string, Format> = {}): AnswerChecker {
  const judge = new Judge(model, { formats });
  const planner = new Planner(model);
  const faultsOf = (schema: Schema, value: unknown, loc: Loc): Fault[] =>
    judge.faults(schema, value, 'reply', { loc, limit: FAULTS_SHOWN });

  const headerFaults = ({ name, required, schema }: Parameter, { headers }: Result): Fault[] => {
    const value = getOwn<unknown>(headers, name);
    const loc = ['header', name];
    if (value === undefined) return required ? [{ type: 'missing', loc, msg: 'Field required' }] : [];
    // Each cookie is a header of its own, which a schema may describe alone or as a list.
    const isEach = name === 'set-cookie' && Array.isArray(value) && !judge.accepts(schema, value, 'reply');
    return (isEach ? value : [value]).flatMap((item) => faultsOf(schema, item, loc));
  };

  return async (operation, response) => {
    const demand = (part: UnexpectedResponse['part'], faults: Fault[]): void => {
      if (faults.length === 0) return;
      const lines = faults.map(({ loc, msg }) => `\n  ${loc.join('.')}: ${msg}`).join('');
      const heading = `${operation.method} ${operation.path} answered ${response.status}, and broke the contract:`;
      throw new UnexpectedResponse(heading + lines, part, response);
    };
    async function* checkedItems(items: AsyncIterable<unknown>, { itemSchema = true }: Media): AsyncGenerator<unknown> {
      let index = 0;
      for await (const item of items) {
        demand('body', faultsOf(itemSchema, item, ['body', index++]));
        yield item;
      }
    }

    const result = await decodeResponse(planner.route(operation), response, planner.conversions).catch(
      async (error) => {
        throw error instanceof UnexpectedResponse ? await withErrorBody(error) : error;
      },
    );
    const { headers = [], content = [] } = responseFor(operation, response.status) ?? {};
    demand(
      'headers',
      headers.flatMap((header) => headerFaults(header, result)),
    );

    const media = result.contentType === undefined ? undefined : mediaFor(content, result.contentType);
    if (media && isAsyncIterable(result.body)) result.body = checkedItems(result.body, media);
    if (media?.kind === 'json' || media?.kind === 'text') demand('body', faultsOf(media.schema, result.body, ['body']));
    return result;
  };
}
