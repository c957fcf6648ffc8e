import type { Operation, WebSocketMessages } from '../contract/model.js';
import type { Handler } from '../runtime/exchange.js';
import { HttpError } from '../runtime/http-error.js';
import { Random } from '../schema/sample/random.js';
import { SampleError, type Sampler } from '../schema/sample/sampler.js';
import { preferencesOf } from './preferences.js';
import { sampleReply } from './replies.js';
import { sampleValue, usualStatus, type Wish } from './samples.js';

/** Greets, and then answers each message with one of its own. */
async function* converse(
  sampler: Sampler,
  { send }: WebSocketMessages,
  incoming: unknown,
  random: Random,
): AsyncGenerator<unknown> {
  const next = (dynamic: boolean): unknown[] =>
    send === false ? [] : [sampleValue(sampler, { schema: send }, { random, dynamic })];
  yield* next(false);
  for await (const _message of incoming as AsyncIterable<unknown>) yield* next(true);
}

/** A schema that nothing satisfies is the contract's fault and no secret, so the answer says which it is. */
export function explaining(handler: Handler): Handler {
  return async (request) => {
    try {
      return await handler(request);
    } catch (error) {
      throw error instanceof SampleError ? new HttpError(500, `The mock cannot answer. ${error.message}`) : error;
    }
  };
}

/** Answers with the same sample each time, unless the request's `Prefer` header asks for another. */
export function sampleHandler(sampler: Sampler, operation: Operation, seed: number, codecs?: Wish['codecs']): Handler {
  const varying = new Random(seed, operation.id, 'dynamic');
  return ({ body, raw }) => {
    const { code = usualStatus(operation), example, dynamic } = preferencesOf(raw.headers.prefer);
    const random = dynamic ? varying : new Random(seed, operation.id, code);
    if (operation.websocket && code === 101) {
      return { status: 101, body: converse(sampler, operation.websocket, body, random) };
    }
    return sampleReply(sampler, operation, code, { random, example, dynamic, codecs }, raw.headers.accept);
  };
}
