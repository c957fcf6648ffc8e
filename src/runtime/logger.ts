import { createRequire } from 'node:module';
import type { Logger } from './exchange.js';
import { type Provider, provide } from './provider.js';

const SILENT: Logger = { info() {}, warn() {}, error() {} };

/** An app that never logs never loads pino. */
function lazyPino(): Logger {
  let loaded: Logger | undefined;
  const pino = (): Logger => {
    loaded ??= (createRequire(import.meta.url)('pino') as () => Logger)();
    return loaded;
  };
  return {
    info: (fields, message) => pino().info(fields, message),
    warn: (fields, message) => pino().warn(fields, message),
    error: (fields, message) => pino().error(fields, message),
  };
}

/** @internal */
export function loggerFrom(option: Logger | false | undefined): Logger {
  return option === false ? SILENT : (option ?? lazyPino());
}

/**
 * The app's logger, for providers that outlive a request. Each app puts its own in this one's place.
 *
 * @example
 * const cache = provide({ scope: 'app', use: { logger } }, ({ logger }) => createCache({ log: logger }));
 */
export const logger: Provider<Logger> = provide({ scope: 'app' }, () => SILENT);
