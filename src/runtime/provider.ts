import type { ApiRequest, MaybePromise, Reply } from './exchange.js';

/** A recipe for a value that handlers, verifiers, tasks and other providers can ask for. Made by `provide`. */
export interface Provider<Value> {
  readonly scope: 'app' | 'request';
  /** @internal */
  readonly use: Providers;
  /** @internal */
  readonly make: (context: Record<string, unknown>, request: ApiRequest | undefined) => unknown;
  /** Never set: it only carries the type. */
  readonly value?: Value;
}

export type Providers = Readonly<Record<string, Provider<unknown>>>;

/** The values of some providers, under the same names. */
export type Context<Use extends Providers> = {
  [Name in keyof Use]: Use[Name] extends Provider<infer Value> ? Value : never;
};

type Provided<Made> =
  Made extends AsyncGenerator<infer Value, unknown, never>
    ? Value
    : Made extends Generator<infer Value, unknown, never>
      ? Value
      : Awaited<Made>;

type Nothing = Record<never, never>;

/**
 * Declares a provider. `make` is plain, async, or a generator that cleans up after its one `yield`, where the
 * handler's error, if any, is thrown.
 *
 * @example
 * const pool = provide({ scope: 'app', use: { settings } }, async function* ({ settings }) {
 *   const pool = await connect(settings.databaseUrl);
 *   try { yield pool; } finally { await pool.end(); }
 * });
 */
export function provide<Made, Use extends Providers = Nothing>(
  options: { scope: 'app'; use?: Use },
  make: (context: Context<Use>) => Made,
): Provider<Provided<Made>>;
export function provide<Made, Use extends Providers = Nothing>(
  options: { scope?: 'request'; use?: Use },
  make: (context: Context<Use>, request: ApiRequest) => Made,
): Provider<Provided<Made>>;
export function provide(
  { scope = 'request', use = {} }: { scope?: 'app' | 'request'; use?: Providers },
  make: (context: never, request: never) => unknown,
): Provider<unknown> {
  if (scope !== 'app' && scope !== 'request') {
    throw new TypeError(`A provider's scope is 'app' or 'request', not '${String(scope)}'.`);
  }
  if (typeof make !== 'function') throw new TypeError('Call provide(options, make), with a function as make.');
  return { scope, use: checkProviders(use), make: make as Provider<unknown>['make'] };
}

/** @internal */
export function isProvider(value: unknown): value is Provider<unknown> {
  return typeof value === 'object' && value !== null && 'make' in value && 'use' in value;
}

/** @internal */
export function checkProviders(use: Providers): Providers {
  for (const [name, provider] of Object.entries(use)) {
    if (!isProvider(provider)) throw new TypeError(`${name} is not a provider. Make it with provide().`);
  }
  return { ...use };
}

/** @internal */
export interface Injection {
  use: Providers;
  run(input: unknown, context: Record<string, unknown>): unknown;
}

const INJECTION = Symbol.for('keelson.injection');

/**
 * Gives a handler or a verifier the values of some providers, as its second argument.
 *
 * @example
 * export const getProduct: Handlers['getProduct'] = inject({ pool }, async ({ path }, { pool }) => {
 *   return { status: 200, body: await findProduct(pool, path.product_id) };
 * });
 */
export function inject<Use extends Providers, Input = ApiRequest, Output = MaybePromise<Reply>>(
  providers: Use,
  run: (input: Input, context: Context<Use>) => NoInfer<Output>,
): (input: Input) => Output {
  const direct = (): never => {
    throw new Error('An injected function gets its providers from an app. Call it through the app or a test client.');
  };
  return Object.assign(direct, { [INJECTION]: { use: checkProviders(providers), run } });
}

/** @internal */
export function injectionOf(target: (input: never) => unknown): Injection {
  return (target as { [INJECTION]?: Injection })[INJECTION] ?? { use: {}, run: target };
}
