import { context, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { tracing } from 'keelson/tracing';
import { afterEach, expect, it } from 'vitest';
import { serve, text } from '../serve.js';

const TRACE = '0af7651916cd43dd8448eb211c80319c';
const CALLER = 'b7ad6b7169203331';

function registerSdk() {
  const exporter = new InMemorySpanExporter();
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
  return async (count: number) => {
    await expect.poll(() => exporter.getFinishedSpans(), { timeout: 10_000 }).toHaveLength(count);
    return exporter.getFinishedSpans();
  };
}

afterEach(() => {
  for (const api of [trace, context, propagation]) api.disable();
});

it('serves as usual without an SDK', async () => {
  expect(await (await fetch((await serve({ middleware: [tracing()] })).thing)).text()).toBe('thing');
});

it("continues the caller's trace, and is the parent of a handler's spans", async () => {
  const getThing = async () => {
    await new Promise(setImmediate);
    trace.getTracer('shop').startSpan('query').end();
    return text('thing');
  };
  const { thing } = await serve({ middleware: [tracing()], handlers: { getThing } });
  const spans = registerSdk();
  await fetch(`${thing}?key=secret`, { headers: { traceparent: `00-${TRACE}-${CALLER}-01` } });
  const [query, server] = await spans(2);
  expect([server.name, server.kind]).toEqual(['GET /things/{id}', SpanKind.SERVER]);
  expect(server.parentSpanContext).toMatchObject({ traceId: TRACE, spanId: CALLER });
  expect(query.parentSpanContext).toEqual(server.spanContext());
  expect(server.attributes).toEqual({
    'client.address': '127.0.0.1',
    'http.request.method': 'GET',
    'http.response.status_code': 200,
    'http.route': '/things/{id}',
    'keelson.operation_id': 'getThing',
    'url.path': '/things/1',
    'url.scheme': 'http',
  });
});

it('marks a 500 as an error, and a 404 not', async () => {
  const spans = registerSdk();
  const handlers = { getThing: () => Promise.reject(new Error('A bug')) };
  const { url, thing } = await serve({ middleware: [tracing()], handlers });
  await fetch(thing);
  await fetch(`${url}/absent`);
  expect((await spans(2)).map(({ name, status }) => [name, status.code])).toEqual([
    ['GET /things/{id}', SpanStatusCode.ERROR],
    ['GET', SpanStatusCode.UNSET],
  ]);
});

it('nests under a span that is already active', async () => {
  const spans = registerSdk();
  const { app } = await serve({ middleware: [tracing()] });
  const outer = trace.getTracer('http').startSpan('outer');
  await (await context.with(trace.setSpan(context.active(), outer), () => app.fetch('http://test/things/1'))).text();
  expect(await spans(1)).toMatchObject([{ kind: SpanKind.INTERNAL, parentSpanContext: outer.spanContext() }]);
});
