import type { Call } from './call.js';
import type { ApiRequest } from './exchange.js';
import { type Context, type Provider, type Providers, provide } from './provider.js';
import { type Failure, Scope } from './scope.js';
import type { Wiring } from './wiring.js';

/** @internal */
export type Task = () => Promise<void>;

export interface BackgroundTasks {
  add(task: () => unknown): void;
  /** The task gets values of its own: the request's have been cleaned up by then. */
  add<Use extends Providers>(providers: Use, task: (context: Context<Use>) => unknown): void;
}

/**
 * Work for after a successful reply. Tasks run in order, and one that fails is logged and harms nothing else.
 *
 * @example
 * inject({ tasks: backgroundTasks }, ({ body }, { tasks }) => {
 *   tasks.add({ mailer }, ({ mailer }) => mailer.welcome(body.email));
 *   return { status: 202 };
 * });
 */
export const backgroundTasks: Provider<BackgroundTasks> = provide({}, (): BackgroundTasks => {
  throw new Error('Background tasks belong to an app.');
});

/**
 * What one app puts in the place of `backgroundTasks`.
 * @internal
 */
export function tasksProvider(wiring: () => Wiring, appScope: Scope): Provider<BackgroundTasks> {
  const queueFor = (request: ApiRequest): BackgroundTasks => ({
    add(first: Providers | (() => unknown), second?: (context: never) => unknown): void {
      const [use, task] = typeof first === 'function' ? [{}, first] : [first, second];
      if (typeof task !== 'function') throw new TypeError('Call tasks.add(task) or tasks.add(providers, task).');
      const needs = wiring().needsOf(use, 'a background task');
      const call = request.raw as Call;
      call.tasks ??= [];
      call.tasks.push(async () => {
        if (!call.hasSucceeded) return;
        const scope = new Scope(appScope, request);
        let failure: Failure | undefined;
        try {
          await task((await scope.contextOf(needs)) as never);
        } catch (error) {
          failure = { error };
        }
        failure = await scope.close(failure);
        if (failure) throw failure.error;
      });
    },
  });
  return provide({}, (_, request) => queueFor(request));
}
