import type { ApiRequest, MaybePromise } from './exchange.js';
import type { Needs, Wired } from './wiring.js';

type Context = Record<string, unknown>;
type AnyGenerator = Generator<unknown, unknown, undefined> | AsyncGenerator<unknown, unknown, undefined>;

/** What went wrong, in a box, since even `undefined` can be thrown. */
export interface Failure {
  error: unknown;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

function isGenerator(value: unknown): value is AnyGenerator {
  const tag = (value as AnyGenerator | undefined)?.[Symbol.toStringTag as never];
  return tag === 'Generator' || tag === 'AsyncGenerator';
}

/** The values that providers have made for one request or task, or for the app, and their clean-ups. */
export class Scope {
  private readonly values = new Map<Wired, unknown>();
  private readonly app: Scope | undefined;
  private readonly request: ApiRequest | undefined;
  private suspended: AnyGenerator[] | undefined = undefined;
  /** The app's scope is shared, so those who find something missing in it take turns. */
  private turn: Promise<unknown> | undefined = undefined;

  constructor(app?: Scope, request?: ApiRequest) {
    this.app = app;
    this.request = request;
  }

  /** Makes what is missing, one after another, so that clean-up has an order. Waits only for a provider that does. */
  contextOf(needs: Needs, context: Context = {}, from = 0): MaybePromise<Context> {
    for (let index = from; index < needs.length; index++) {
      const [name, wired] = needs[index] as Needs[number];
      const { values } = wired.provider.scope === 'app' ? (this.app ?? this) : this;
      const making = values.has(wired) ? undefined : this.make(wired);
      if (making) return making.then(() => this.contextOf(needs, context, index));
      context[name] = values.get(wired);
    }
    return context;
  }

  get hasCleanUp(): boolean {
    return this.suspended !== undefined;
  }

  /**
   * Runs every clean-up once, the latest first. Each sees the failure so far, which it may replace but not swallow.
   * Returns the failure that is left.
   */
  async close(failure?: Failure, onFailure?: (error: unknown) => void): Promise<Failure | undefined> {
    let current = failure;
    for (let generator = this.suspended?.pop(); generator; generator = this.suspended?.pop()) {
      try {
        const { done } = await (current ? generator.throw(current.error) : generator.next());
        if (!done) {
          await generator.return(undefined);
          throw new Error('A provider yielded twice. It yields its value once, and then cleans up.');
        }
      } catch (error) {
        if (onFailure && error !== current?.error) onFailure(error);
        else current = { error };
      }
    }
    return current;
  }

  private make(wired: Wired): Promise<unknown> | undefined {
    const { app } = this;
    if (app && wired.provider.scope === 'app') {
      const made = Promise.resolve(app.turn).then(() => app.contextOf([['', wired]]));
      app.turn = made.catch(() => {});
      return made;
    }
    const context = this.contextOf(wired.needs);
    return context instanceof Promise ? context.then((ready) => this.run(wired, ready)) : this.run(wired, context);
  }

  private run(wired: Wired, context: Context): Promise<unknown> | undefined {
    const made = wired.provider.make(context, this.request);
    if (isGenerator(made)) {
      const suspend = ({ done, value }: IteratorResult<unknown>): undefined => {
        if (done) throw new Error('A provider ended without yielding its value.');
        this.suspended ??= [];
        this.suspended.push(made);
        this.values.set(wired, value);
      };
      const first = made.next();
      return first instanceof Promise ? first.then(suspend) : suspend(first);
    }
    if (isThenable(made)) return Promise.resolve(made).then((value) => this.values.set(wired, value));
    this.values.set(wired, made);
    return undefined;
  }
}
