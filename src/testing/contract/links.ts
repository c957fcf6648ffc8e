/** Evaluates the runtime expressions of OpenAPI's links. */
import { getOwn } from '../../contract/record.js';
import { valueAt } from '../../schema/sample/sites.js';
import type { TestRequest } from './options.js';
import type { Received } from './target.js';

function evaluate(expression: string, request: TestRequest, answer: Received): unknown {
  if (expression === '$statusCode') return answer.status;
  const [, side, place, name = '', pointer] =
    /^\$(request|response)\.(body|header|path|query)(?:\.(.+)|#(.*))?$/s.exec(expression) ?? [];
  if (place === 'body') {
    const steps = (pointer ?? '').split('/').slice(1);
    return valueAt(
      side === 'request' ? request.body : answer.body,
      steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~')),
    );
  }
  if (side === 'response') return place === 'header' ? (answer.headers.get(name) ?? undefined) : undefined;
  if (place === 'header') return getOwn(request.headers, name.toLowerCase());
  return place === 'path' || place === 'query' ? getOwn(request[place], name) : undefined;
}

/** The value of a constant, an expression, or text with `{$expressions}` in it. `undefined` if any part is absent. */
export function linkValue(given: unknown, request: TestRequest, answer: Received): unknown {
  if (typeof given !== 'string') return given;
  if (given.startsWith('$')) return evaluate(given, request, answer);
  let whole = true;
  const text = given.replace(/\{(\$[^}]*)\}/g, (_, expression: string) => {
    const value = evaluate(expression, request, answer);
    whole &&= value !== undefined;
    return String(value);
  });
  return whole ? text : undefined;
}
