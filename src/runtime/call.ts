import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { Limits, Operation } from '../contract/model.js';
import { type Fields, parseCookies, parsePairs, QUERY } from '../http/fields.js';
import type { Sent } from '../http/parameters.js';
import type { Incoming } from '../http/receive.js';
import type { Logger, RawRequest } from './exchange.js';
import { HandlerRequest } from './handler-request.js';
import type { Outflow } from './outflow.js';
import type { Route } from './route.js';
import type { Task } from './tasks.js';

/** A server that stands behind a proxy may be sent the whole URL. */
const ORIGIN = /^https?:\/\/[^/?]*\/?/i;

/** One request, from its arrival to the end of its tasks. Subclasses tie it to a socket or to a web `Request`. */
export abstract class Call implements RawRequest, Sent, Incoming {
  readonly method: string;
  readonly url: string;
  readonly path: string;
  readonly queryText: string;
  readonly headers: Record<string, string | string[]>;
  readonly log: Logger;
  readonly pathValues: string[] = [];
  id: string | undefined = undefined;
  route: Route | undefined = undefined;
  /** The pipeline, while it runs. Middleware may answer without waiting for it. */
  pending: Promise<unknown> | undefined = undefined;
  /** A streamed reply. */
  outflow: Outflow | undefined = undefined;
  tasks: Task[] | undefined = undefined;
  /** Whether the handler's reply was below 400, and was checked and cleaned up after. */
  hasSucceeded = false;
  private endCallbacks: (() => void)[] | undefined = undefined;
  private cleanUps: (() => Promise<void>)[] | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  private queryFields: Fields | undefined = undefined;
  private cookieFields: Fields | undefined = undefined;
  private handlerRequest: HandlerRequest | undefined = undefined;
  private hasEnded = false;

  abstract ip: string;
  abstract protocol: 'http' | 'https';
  abstract readonly node: IncomingMessage | undefined;
  abstract readonly hasBody: boolean;
  abstract openBody(): Readable;
  /** Drops the connection. */
  abstract cut(): void;
  /** Calls back if the client leaves before it has the whole answer, and at once if it has left. */
  abstract onLeave(callback: () => void): void;

  constructor(method: string, url: string, headers: RawRequest['headers'], log: Logger) {
    this.method = method;
    this.url = url.charCodeAt(0) === 0x2f ? url : url.replace(ORIGIN, '/');
    const mark = this.url.indexOf('?');
    this.path = mark < 0 ? this.url : this.url.slice(0, mark);
    this.queryText = mark < 0 ? '' : this.url.slice(mark + 1);
    this.headers = headers as Call['headers'];
    this.log = log;
  }

  get operation(): Operation | undefined {
    return this.route?.operation;
  }

  /** What the handler gets, once there is a route. */
  get request(): HandlerRequest {
    if (!this.route) throw new Error('The request has not been routed.');
    this.handlerRequest ??= new HandlerRequest(this, this.route);
    return this.handlerRequest;
  }

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      this.onLeave(() => this.abort());
    }
    return this.controller.signal;
  }

  get isAborted(): boolean {
    return this.controller?.signal.aborted === true;
  }

  abort(): void {
    this.controller ??= new AbortController();
    this.controller.abort();
  }

  parsedQuery(limits: Limits): Fields {
    this.queryFields ??= parsePairs(this.queryText, QUERY, limits);
    return this.queryFields;
  }

  parsedCookies(): Fields {
    this.cookieFields ??= parseCookies([this.headers.cookie ?? []].flat().join('; '));
    return this.cookieFields;
  }

  onEnd(callback: () => void): void {
    if (this.hasEnded) callback();
    else this.endCallbacks = [...(this.endCallbacks ?? []), callback];
  }

  defer(cleanUp: () => Promise<void>): void {
    this.cleanUps = [...(this.cleanUps ?? []), cleanUp];
  }

  logError(error: unknown, message: string): void {
    const { id: requestId, method, path, route } = this;
    this.log.error({ err: error, requestId, method, path, operationId: route?.operationId }, message);
  }

  /** Whether `conclude` has anything to do. */
  get hasAftermath(): boolean {
    return (this.pending ?? this.outflow ?? this.tasks ?? this.endCallbacks ?? this.cleanUps) !== undefined;
  }

  /** What follows the answer. Uploads are removed last, since a task may read them. Never rejects. */
  async conclude(): Promise<void> {
    this.hasEnded = true;
    const attempt = async (work: () => unknown, failure: string): Promise<void> => {
      try {
        await work();
      } catch (error) {
        this.logError(error, failure);
      }
    };
    for (const callback of this.endCallbacks ?? []) void attempt(callback, 'An onEnd callback failed');
    await this.pending;
    await this.outflow?.stop();
    for (const task of this.tasks ?? []) await attempt(task, 'A background task failed');
    for (const cleanUp of this.cleanUps ?? []) await attempt(cleanUp, 'An upload could not be removed');
  }
}
