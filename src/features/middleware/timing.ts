import type { Middleware } from '../../runtime/exchange.js';

/**
 * Adds `Server-Timing: app;dur=1.25`: the milliseconds until the answer was ready to send.
 *
 * @example
 * createApp({ spec, handlers, middleware: [timing()] });
 */
export function timing(): Middleware {
  return async (_request, next) => {
    const start = performance.now();
    const answer = await next();
    const entry = `app;dur=${(performance.now() - start).toFixed(2)}`;
    answer.headers['server-timing'] = [answer.headers['server-timing'] ?? [], entry].flat().join(', ');
    return answer;
  };
}
