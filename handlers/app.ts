import { type App, type AppOptions, createApp, HttpError, onError, provide } from 'keelson';
import { collectMetrics } from 'keelson/metrics';
import { accessLog, compress, cors, requestId, trustProxy } from 'keelson/middleware';
import { contract } from '../openapi/generated/index.js';
import * as auth from './auth.js';
import * as reports from './exports.js';
import * as live from './live.js';
import * as monitoring from './monitoring.js';
import * as orders from './orders.js';
import * as payments from './payments.js';
import * as products from './products.js';
import { firstStart } from './providers/first-start.js';
import { housekeeping } from './providers/housekeeping.js';
import { settings } from './providers/settings.js';
import { security } from './security.js';
import { DatabaseUnavailable } from './storage/errors.js';
import * as tasks from './tasks.js';
import * as users from './users.js';
import { validators } from './validators.js';

export type Shop = App<NonNullable<typeof contract.types>>;

export interface ShopOptions extends Pick<AppOptions, 'logger' | 'overrides'> {
  /** Settings by variable name, in place of the environment and `.env`. */
  env?: Record<string, string>;
}

/**
 * Makes the shop, ready to listen.
 *
 * @example
 * const shop = await createShop({ env: { DATABASE_URL: 'sqlite:test.db' }, logger: false });
 */
export default async function createShop({ env, logger, overrides = [] }: ShopOptions = {}): Promise<Shop> {
  const values = settings.load({ env });

  return createApp({
    spec: contract,
    handlers: { ...auth, ...users, ...products, ...orders, ...payments, ...tasks, ...reports, ...live, ...monitoring },
    security,
    validators,
    guards: { app: [firstStart, housekeeping] },
    middleware: [
      trustProxy(values.trustedProxies),
      requestId(),
      accessLog(),
      collectMetrics(),
      cors({ origins: values.corsOrigins, exposeHeaders: ['retry-after', 'content-disposition', 'x-request-id'] }),
      compress(),
    ],
    websocketOrigins: values.corsOrigins,
    errorHandlers: [
      onError(
        DatabaseUnavailable,
        ({ message, cause }) => new HttpError(503, message, { cause, headers: { 'retry-after': 1 } }),
      ),
    ],
    overrides: [[settings, provide({ scope: 'app' }, () => values)], ...overrides],
    logger,
  });
}
