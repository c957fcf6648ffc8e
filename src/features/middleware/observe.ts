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
  const answer = await next();
  // The socket knows too, and spares each request the making of a signal.
  const hasLeft = request.node ? request.node.socket.destroyed : request.signal.aborted;
  request.onEnd(() => report({ status: hasLeft ? CLIENT_LEFT : answer.status, durationMs: performance.now() - start }));
  return answer;
}

export function targetOf({ url }: RawRequest): [path: string, query: string | undefined] {
  const mark = url.indexOf('?');
  return mark === -1 ? [url, undefined] : [url.slice(0, mark), url.slice(mark + 1)];
}

/** The method as a label. A client cannot make up new ones, which would each cost a time series. */
export function methodOf({ method, operation }: RawRequest): string {
  return operation || USUAL_METHODS.has(method) ? method : '_OTHER';
}
