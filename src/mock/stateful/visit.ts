import type { Operation, Schema } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { responseFor } from '../../http/responses.js';
import type { ApiRequest, Reply } from '../../runtime/exchange.js';
import { HttpError } from '../../runtime/http-error.js';
import { conform } from '../../schema/sample/conform.js';
import { Random } from '../../schema/sample/random.js';
import { isFields } from '../../schema/sample/sites.js';
import { placeholdersOf } from '../collections.js';
import { chooseMedia, sampleReply } from '../replies.js';
import { usualStatus } from '../samples.js';
import type { Store } from './store.js';

/** One request to the stateful mock, and the ways to answer it within the contract. */
export class Visit {
  /** The values of the path's parameters, in order. */
  readonly values: unknown[];

  constructor(
    readonly store: Store,
    readonly operation: Operation,
    readonly request: ApiRequest,
  ) {
    this.values = placeholdersOf(operation.path).map((name) => getOwn(request.path, name));
  }

  /** A sample reply, in which `shape` may put remembered data. Whatever the schema then lacks is made up. */
  reply(shape?: (sample: unknown, schema: Schema) => unknown, status = usualStatus(this.operation)): Reply {
    const { operation, store } = this;
    const random = new Random(store.settings.seed, operation.id, status);
    const reply = sampleReply(
      store.sampler,
      operation,
      status,
      { random },
      shape ? '' : this.request.raw.headers.accept,
    );
    const media = chooseMedia(responseFor(operation, status)?.content ?? [], '');
    if (!shape || media?.kind !== 'json' || reply.body === undefined) return reply;
    return { ...reply, body: conform(store.sampler, [media.schema], shape(reply.body, media.schema), random) };
  }

  /** Sets those of the headers that the response declares, where its schema allows the value. */
  withHeaders(reply: Reply, headers: Record<string, unknown>): Reply {
    const declared = (responseFor(this.operation, reply.status)?.headers ?? []).filter(({ name, schema }) => {
      const value = getOwn(headers, name);
      return value !== undefined && this.store.sampler.judge.accepts(schema, value, 'reply');
    });
    const chosen = Object.fromEntries(declared.map(({ name }) => [name, headers[name]]));
    return { ...reply, headers: { ...reply.headers, ...chosen } };
  }

  /** In the shape that the operation declares for the status, or else in Keelson's. */
  refuse(status: number, detail: string): Reply {
    if (!responseFor(this.operation, status)?.content.length) throw new HttpError(status, detail);
    return this.reply((sample) => {
      if (!isFields(sample)) return sample;
      const field = ['detail', 'message', 'error'].find((name) => typeof getOwn(sample, name) === 'string');
      const statuses = ['status', 'code'].filter((name) => typeof getOwn(sample, name) === 'number');
      return { ...sample, ...Object.fromEntries(statuses.map((name) => [name, status])), [field ?? 'detail']: detail };
    }, status);
  }
}
