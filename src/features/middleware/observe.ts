import type { Answer, RawRequest } from '../../runtime/exchange.js';

export interface Outcome {
  /** 499, as in nginx, if the client left before there was an answer. */
  status: number;
  /** Until the last byte was sent, or the client left. */
  durationMs: number;
}

const CLIENT_LEFT = 499;
const USUAL_METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'QUERY']);

/** Runs the rest of the pipeline, and reports once when the response has ended. */
export async function observe(
  request: RawRequest,
  next: () => Promise<Answer>,
  report: (outcome: Outcome) => void,
): Promise<Answer> {
  const start = performance.now();
  let answer: Answer | undefined;
  request.onEnd(() => report({ status: answer?.status ?? CLIENT_LEFT, durationMs: performance.now() - start }));
  answer = await next();
  return answer;
}

/** The path and the query of a request, without the origin and credentials that a proxy-style request has. */
export function targetOf({ url }: RawRequest): [path: string, query: string | undefined] {
  const target = url.replace(/^[a-z][\w+.-]*:\/\/[^/?]*/i, '');
  const mark = target.indexOf('?');
  return mark === -1 ? [target, undefined] : [target.slice(0, mark), target.slice(mark + 1)];
}

/** The method as a label. A client cannot make up new ones, which would each cost a time series. */
export function methodOf({ method, operation }: RawRequest): string {
  return operation || USUAL_METHODS.has(method) ? method : '_OTHER';
}
