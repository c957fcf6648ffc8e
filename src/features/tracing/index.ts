import { context, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Middleware } from '../../runtime/exchange.js';
import { methodOf, observe, targetOf } from '../middleware/observe.js';

/**
 * Makes an OpenTelemetry span for each request, named by its method and path template. It continues the caller's
 * trace, and is the active span in providers and handlers. Without a registered SDK, nothing is recorded.
 *
 * @example
 * createApp({ spec, handlers, middleware: [tracing()] });
 */
export function tracing(): Middleware {
  const tracer = trace.getTracer('keelson');
  return (request, next) => {
    // An instrumented node:http has already read the headers and made the server span.
    const nested = trace.getActiveSpan()?.isRecording() === true;
    const parent = nested ? context.active() : propagation.extract(context.active(), request.headers);
    const method = methodOf(request);
    const attributes = {
      'http.request.method': method,
      'url.path': targetOf(request)[0],
      'url.scheme': request.protocol,
      'client.address': request.ip || undefined,
    };
    const span = tracer.startSpan(method, { kind: nested ? SpanKind.INTERNAL : SpanKind.SERVER, attributes }, parent);
    const traced = (): ReturnType<typeof next> => context.with(trace.setSpan(parent, span), next);
    if (!span.isRecording()) return traced();

    return observe(request, traced, ({ status }) => {
      const { operation } = request;
      if (operation) span.updateName(`${request.method} ${operation.path}`);
      span.setAttributes({
        'http.request.method': methodOf(request),
        'http.route': operation?.path,
        'http.response.status_code': status,
        'keelson.operation_id': operation?.id,
        'keelson.request_id': request.id,
      });
      if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR }).setAttribute('error.type', String(status));
      span.end();
    });
  };
}
