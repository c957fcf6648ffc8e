/** The order of work: middleware, route, authenticate, read and validate, providers, handler, check, clean up. */
import { asChunk, isAsyncIterable, Streamed } from '../http/reply-body.js';
import type { Call } from './call.js';
import type { ErrorAnswers } from './error-answers.js';
import type { Answer, MaybePromise, Middleware, Reply } from './exchange.js';
import { HttpError } from './http-error.js';
import type { Lifecycle } from './lifecycle.js';
import { Outflow } from './outflow.js';
import type { Written } from './reply.js';
import type { Route } from './route.js';
import type { Router } from './router.js';
import { type Failure, isThenable, Scope } from './scope.js';
import type { Validator } from './validator.js';

export interface Stages {
  middleware: readonly Middleware[];
  /** Pages of Keelson's own. `undefined` leaves the request to the router. */
  pages: (call: Call) => Promise<Answer> | undefined;
  router: Router;
  validator: Validator;
  errors: ErrorAnswers;
  lifecycle: Lifecycle;
  appScope: Scope;
  /** Checks a WebSocket's handshake, and gives the messages that are to come. */
  openSocket: ((call: Call) => AsyncIterable<unknown>) | undefined;
}

const NO_CONTEXT = Object.freeze({});

const isSimple = ({ authenticate, guards, handler, operation }: Route): boolean =>
  !authenticate && guards.length === 0 && handler.needs.length === 0 && !operation.websocket;

export class Pipeline {
  private readonly stages: Stages;

  constructor(stages: Stages) {
    this.stages = stages;
  }

  /** Never throws and never rejects. It makes a promise only where something waits. */
  answer(call: Call): MaybePromise<Answer> {
    return this.stages.middleware.length === 0 ? this.dispatch(call) : this.around(call, 0);
  }

  private async around(call: Call, index: number): Promise<Answer> {
    const middleware = this.stages.middleware[index];
    if (!middleware) {
      const answer = this.dispatch(call);
      if (!(answer instanceof Promise)) return answer;
      call.pending = answer;
      return answer.finally(() => {
        call.pending = undefined;
      });
    }
    let inner: Promise<Answer> | undefined;
    try {
      const answer = await middleware(call, () => {
        inner ??= this.around(call, index + 1);
        return inner;
      });
      if (typeof answer?.status !== 'number' || typeof answer.headers !== 'object') {
        throw new TypeError('Middleware returns an answer: the one from next(), or { status, headers, body }.');
      }
      return answer;
    } catch (error) {
      return this.stages.errors.answer(error, call);
    }
  }

  private dispatch(call: Call): MaybePromise<Answer> {
    const { errors, pages, router, lifecycle } = this.stages;
    try {
      if (lifecycle.state === 'closed') throw new HttpError(503, 'The app has been closed');
      const answer = pages(call) ?? this.operate(call, router.matchOperation(call));
      return answer instanceof Promise ? answer.catch((error) => errors.answer(error, call)) : answer;
    } catch (error) {
      return errors.answer(error, call);
    }
  }

  private operate(call: Call, route: Route): MaybePromise<Answer> {
    if (!isSimple(route)) return this.operateInScope(call, route);
    const receiving = this.stages.validator.receive(call, route);
    return receiving ? receiving.then(() => this.operateSimply(call, route)) : this.operateSimply(call, route);
  }

  private operateSimply(call: Call, route: Route): MaybePromise<Answer> {
    this.stages.validator.validateRequest(call, route);
    return this.handle(call, route, NO_CONTEXT, undefined);
  }

  private async operateInScope(call: Call, route: Route): Promise<Answer> {
    const { validator, appScope, openSocket } = this.stages;
    const scope = new Scope(appScope, call.request);
    try {
      if (route.authenticate) await route.authenticate(call.request, scope, route.limits);
      const receiving = validator.receive(call, route);
      if (receiving) await receiving;
      validator.validateRequest(call, route);
      if (route.operation.websocket) call.request.body = openSocket?.(call);
      if (route.guards.length > 0) await scope.contextOf(route.guards);
      const context = scope.contextOf(route.handler.needs);
      const answer = this.handle(call, route, context instanceof Promise ? await context : context, scope);
      return answer instanceof Promise ? await answer : answer;
    } catch (error) {
      throw (await scope.close({ error }))?.error;
    }
  }

  private handle(
    call: Call,
    route: Route,
    context: Record<string, unknown>,
    scope: Scope | undefined,
  ): MaybePromise<Answer> {
    const reply = route.handler.run(call.request, context);
    if (!isThenable(reply)) return this.finish(call, route, reply as Reply, scope);
    return Promise.resolve(reply).then((ready) => this.finish(call, route, ready as Reply, scope));
  }

  private finish(call: Call, route: Route, reply: Reply, scope: Scope | undefined): MaybePromise<Answer> {
    let written: Written;
    try {
      written = this.stages.validator.validateResponse(reply, route).coerced;
    } catch (error) {
      if (isAsyncIterable(reply?.body)) void new Outflow(new Streamed(reply.body, asChunk)).stop();
      throw error;
    }
    if (route.isMock) written.headers['x-keelson-mock'] = 'true';
    const { body } = written;
    if (body instanceof Streamed) return this.stream(call, written, body, scope);
    if (!scope?.hasCleanUp) return this.whole(call, written);
    return scope.close().then((failure) => (failure ? Promise.reject(failure.error) : this.whole(call, written)));
  }

  private whole(call: Call, written: Written): MaybePromise<Answer> {
    const { status, headers, body } = written;
    if (typeof body === 'object' && body instanceof Blob) {
      headers['content-length'] = String(body.size);
      return this.stream(call, written, new Streamed(body.stream(), asChunk), undefined);
    }
    call.hasSucceeded = status < 400;
    return written as Answer;
  }

  /** The scope stays open until the stream is over. */
  private async stream(
    call: Call,
    { status, headers }: Written,
    body: Streamed,
    scope: Scope | undefined,
  ): Promise<Answer> {
    const outflow = new Outflow(body);
    const settle = async (broken: Failure | undefined): Promise<Failure | undefined> => {
      const failure = scope ? await scope.close(broken) : broken;
      if (failure) call.logError(failure.error, 'A streamed reply failed');
      call.hasSucceeded = !failure && status < 400;
      return failure;
    };
    await outflow.start(settle, { waits: status !== 101 });
    call.outflow = outflow;
    call.onLeave(() => {
      void outflow.stop();
      call.abort();
    });
    if (body.keepAlive !== undefined) {
      headers['cache-control'] ??= 'no-cache';
      headers['x-accel-buffering'] ??= 'no';
    }
    if (headers['content-length'] === undefined) this.stages.lifecycle.watch(call);
    return { status, headers, body: status === 101 ? undefined : outflow };
  }
}
