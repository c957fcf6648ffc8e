import { createHash } from 'node:crypto';
import type { ApiRequest, MaybePromise } from '../../runtime/exchange.js';
import { HttpError } from '../../runtime/http-error.js';
import { type Context, isProvider, type Provider, type Providers, provide } from '../../runtime/provider.js';
import { isThenable } from '../../runtime/scope.js';
import { clientKey } from './client-key.js';
import { memoryStore } from './memory-store.js';
import type { RateLimitRule, RateLimitStore } from './store.js';

export interface RateLimitOptions extends RateLimitRule {
  /** Keeps this limit's counts apart from those of others in the same store. */
  name: string;
  /** A store, or an app provider of one. Default: a `memoryStore` for each app. */
  store?: RateLimitStore | Provider<RateLimitStore>;
  /** How long the store may take before the client gets a 503. Default: 1,000. */
  timeoutMs?: number;
}

/** One counted hit. */
export interface Attempt {
  /** How many more hits the window has room for. */
  readonly remaining: number;
  /** Takes this hit back, so that it does not count. */
  refund(): Promise<void>;
  /** Takes back every hit of this key. */
  reset(): Promise<void>;
}

export interface RateLimiter {
  /** Counts a hit, or throws a 429 with `Retry-After`. A refused hit is not counted. */
  take(key: string): Promise<Attempt>;
  /** Takes back every hit of a key. */
  reset(key: string): Promise<void>;
}

/**
 * An app provider of a sliding-window limiter, for handlers that choose the key. To take the options from other
 * providers, pass those and a function.
 *
 * @example
 * const logins = rateLimiter({ name: 'login', limit: 5, windowMs: 60_000 });
 * const attempt = await context.logins.take(username);
 * if (await passwordIsRight()) await attempt.refund();
 */
export function rateLimiter(options: RateLimitOptions): Provider<RateLimiter>;
export function rateLimiter<Use extends Providers>(
  use: Use,
  options: (context: Context<Use>) => RateLimitOptions & { store?: RateLimitStore },
): Provider<RateLimiter>;
export function rateLimiter(
  first: RateLimitOptions | Providers,
  choose?: (context: never) => RateLimitOptions,
): Provider<RateLimiter> {
  if (choose) return provide({ scope: 'app', use: first as Providers }, (context) => limiter(choose(context as never)));
  const options = first as RateLimitOptions;
  if (!isProvider(options.store)) return provide({ scope: 'app' }, () => limiter(options));
  return provide({ scope: 'app', use: { store: options.store } }, ({ store }) => limiter({ ...options, store }));
}

/**
 * A request provider that counts each request, for `guards` or `inject`. `key` is `clientKey` by default.
 *
 * @example
 * createApp({ spec, handlers, guards: { app: [rateLimit({ name: 'api', limit: 100, windowMs: 60_000 })] } });
 */
export function rateLimit(
  options: RateLimitOptions & { key?: (request: ApiRequest) => MaybePromise<string> },
): Provider<Attempt> {
  const { key = clientKey } = options;
  return provide({ use: { hits: rateLimiter(options) } }, async ({ hits }, request) => hits.take(await key(request)));
}

function limiter(options: RateLimitOptions): RateLimiter {
  const { name, limit, windowMs, timeoutMs = 1000 } = options;
  for (const [option, value] of Object.entries({ limit, windowMs, timeoutMs })) {
    if (Number.isSafeInteger(value) && value > 0) continue;
    throw new RangeError(`The rate limit '${name}' needs a whole number above 0 as ${option}, not ${value}.`);
  }
  const store = (options.store ?? memoryStore()) as RateLimitStore;
  // A digest has one size whatever the client sends, and keeps names and addresses out of the store.
  const digest = (key: string): string =>
    createHash('sha256')
      .update(JSON.stringify([name, key]))
      .digest('base64url');
  const reset = (key: string): Promise<void> => promptly(() => store.reset(digest(key)), timeoutMs);

  async function take(key: string): Promise<Attempt> {
    const stored = digest(key);
    const verdict = await promptly(
      () => store.take(stored, { limit, windowMs }),
      timeoutMs,
      // A client that got a 503 should not find the hit counted when the store comes back.
      (late) => ('hit' in late ? store.refund(stored, late.hit) : undefined),
    );
    if (!('hit' in verdict)) {
      const seconds = Math.max(1, Math.ceil(verdict.retryAfterMs / 1000));
      throw new HttpError(429, `Too many requests. Try again in ${seconds} s.`, {
        headers: { 'retry-after': seconds },
      });
    }
    let refunded: Promise<void> | undefined;
    return {
      remaining: verdict.remaining,
      refund: () => (refunded ??= promptly(() => store.refund(stored, verdict.hit), timeoutMs)),
      reset: () => reset(key),
    };
  }

  return { take, reset };
}

/** Turns a store's failure or silence into a 503. */
async function promptly<Value>(
  ask: () => MaybePromise<Value>,
  timeoutMs: number,
  undo?: (late: Value) => unknown,
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  try {
    const answer = ask();
    if (!isThenable(answer)) return answer;
    const pending = Promise.resolve<Value>(answer);
    return await new Promise<Value>((resolve, reject) => {
      pending.then(resolve, reject);
      timer = setTimeout(() => {
        reject(new Error(`The rate limit's store did not answer within ${timeoutMs} ms.`));
        pending.then(undo).catch(() => {});
      }, timeoutMs);
    });
  } catch (cause) {
    throw new HttpError(503, undefined, { cause, headers: { 'retry-after': 1 } });
  } finally {
    clearTimeout(timer);
  }
}
