/** Puts an app together, starts its providers, and closes it. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Model, Operation } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import type { Intake } from '../schema/intake.js';
import { ErrorAnswers } from './error-answers.js';
import type { Answer, Handler, Logger } from './exchange.js';
import { answerFetch } from './fetch.js';
import { register } from './inspect.js';
import { Lifecycle } from './lifecycle.js';
import { DEFAULT_LIMITS } from './limits.js';
import { logger, loggerFrom } from './logger.js';
import { NodeCall } from './node-call.js';
import type { App } from './options.js';
import { Outbox } from './outbox.js';
import { Pipeline, type Stages } from './pipeline.js';
import { precompile } from './precompile.js';
import { provide } from './provider.js';
import { Router } from './router.js';
import { buildRoutes, checkOptions, type Options } from './routes.js';
import { Scope } from './scope.js';
import { send } from './send.js';
import { Server } from './server.js';
import { backgroundTasks, tasksProvider } from './tasks.js';
import { Validator } from './validator.js';
import { Wiring } from './wiring.js';

const DEADLINE_MS = 10_000;
/** What providers get for their clean-up if the requests have used up the deadline. */
const LAST_CHANCE_MS = 500;

/** Takes a request through the pipeline, and hands the answer to `deliver`. */
export type Serve = <Kind extends NodeCall>(call: Kind, deliver: (call: Kind, answer: Answer) => void) => void;

export interface Sockets {
  open: NonNullable<Stages['openSocket']>;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, serve: Serve): void;
}

/** What lies outside the runtime, and is loaded only for an app that uses it. */
export interface Extensions {
  pages: Stages['pages'];
  mock: ((operation: Operation) => Handler) | undefined;
  sockets: ((app: { intake: Intake; lifecycle: Lifecycle; log: Logger }) => Sockets) | undefined;
}

/** Resolves to whether the work was done in time. */
async function within(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, Math.min(milliseconds, 2 ** 31 - 1), false);
  });
  return Promise.race([work.then(() => true), late]).finally(() => clearTimeout(timer));
}

async function shutDown(
  servers: Server[],
  lifecycle: Lifecycle,
  closeProviders: () => Promise<unknown>,
  deadlineMs: number,
  log: Logger,
): Promise<void> {
  const end = performance.now() + deadlineMs;
  lifecycle.beginClosing(deadlineMs);
  const drained = Promise.all(servers.map((server) => server.close())).then(() => lifecycle.idle());
  const isDrained = await within(deadlineMs, drained);
  lifecycle.state = 'closed';
  if (!isDrained) {
    log.warn({ deadlineMs }, 'Requests or tasks were still running at the deadline, and were cut off');
    for (const server of servers) server.cutOff();
    await within(LAST_CHANCE_MS / 5, drained);
  }
  if (!(await within(Math.max(end - performance.now(), LAST_CHANCE_MS), closeProviders()))) {
    log.warn({ deadlineMs }, 'Providers were still closing at the deadline');
  }
}

export async function buildApp(
  model: Model,
  options: Options & { basePath: string },
  extensions: Extensions,
): Promise<App> {
  checkOptions(model, options);
  const { basePath, handlers, formats, middleware = [], overrides = [] } = options;
  const log = loggerFrom(options.logger);
  const appScope = new Scope();
  const wiring: Wiring = new Wiring([
    [logger, provide({ scope: 'app' }, () => log)],
    [backgroundTasks, tasksProvider(() => wiring, appScope)],
    ...overrides,
  ]);
  const router = new Router(buildRoutes(model, options, wiring, extensions.mock), basePath);
  const validator = new Validator(model, router, options);
  const { intake } = validator.setting;
  if (options.precompile) {
    for (const route of router.getOperations()) validator.checksOf(route);
    precompile(model, intake.judge);
  }
  const lifecycle = new Lifecycle();
  const sockets = extensions.sockets?.({ intake, lifecycle, log });
  const errors = new ErrorAnswers(options, validator);
  const pipeline = new Pipeline({
    middleware,
    pages: extensions.pages,
    router,
    validator,
    errors,
    lifecycle,
    appScope,
    openSocket: sockets?.open,
  });

  const onCloseFailure = (error: unknown): void => log.error({ err: error }, 'A provider failed to close');
  // App providers are closed the same way whether or not the start failed, so that clean-up needs no `finally`.
  const closeProviders = (): Promise<unknown> => appScope.close(undefined, onCloseFailure);
  try {
    await appScope.contextOf(wiring.appProviders.map((wired) => ['', wired]));
  } catch (error) {
    await closeProviders();
    throw error;
  }

  const outbox = new Outbox();
  const serve: Serve = (call, deliver) => {
    lifecycle.enter();
    const finish = (answer: Answer): void =>
      outbox.add(() => {
        deliver(call, answer);
        if (call.hasAftermath) call.onClose(() => lifecycle.leave(call));
        else lifecycle.leave(call);
      });
    const answer = pipeline.answer(call);
    if (answer instanceof Promise) void answer.then(finish);
    else finish(answer);
  };
  const deliver = (call: NodeCall, answer: Answer): void => send(call, answer, lifecycle.state !== 'open');
  const request = (incoming: IncomingMessage, response: ServerResponse, awaitsContinue = false): void => {
    const call = new NodeCall(incoming, response, log);
    call.awaitsContinue = awaitsContinue;
    serve(call, deliver);
  };
  const upgrade =
    sockets &&
    ((incoming: IncomingMessage, socket: Duplex, head: Buffer) => sockets.upgrade(incoming, socket, head, serve));
  const servers: Server[] = [];
  let closing: Promise<void> | undefined;

  const app: App = {
    listener: (incoming, response) => request(incoming, response),
    upgrade: upgrade ?? ((_, socket) => socket.destroy()),
    fetch: async (input, init) => {
      const target = typeof input === 'string' ? new URL(input, 'http://localhost') : input;
      return answerFetch(target instanceof Request && !init ? target : new Request(target, init), {
        pipeline,
        lifecycle,
        log,
      });
    },
    async listen({ host = '127.0.0.1', port = 8000, tls } = {}) {
      if (closing) throw new Error('The app has been closed, and cannot listen again.');
      const server = await Server.create({ request, upgrade }, options.limits?.stallMs ?? DEFAULT_LIMITS.stallMs, tls);
      const url = await server.listen(host, port);
      servers.push(server);
      return { url };
    },
    close({ deadlineMs = DEADLINE_MS } = {}) {
      closing ??= shutDown(servers, lifecycle, closeProviders, deadlineMs, log);
      return closing;
    },
  };
  const unimplemented = model.operations.map(({ id }) => id).filter((id) => !getOwn(handlers, id));
  register(app, { model, basePath, unimplemented, formats });
  return app;
}
