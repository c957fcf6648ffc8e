import { redirect } from 'keelson';
import { UnexpectedResponse } from 'keelson/client';
import { describe, expect, it, vi } from 'vitest';
import { clientFor, connect, DONE, documentFor } from './connect.js';

const [text, integer, long] = [{ type: 'string' }, { type: 'integer' }, { type: 'integer', format: 'int64' }];
const answering = (type: string, media: object, more = {}) => ({
  200: { description: 'Fine', content: { [type]: media }, ...more },
});

async function all(items: unknown) {
  const list = [];
  for await (const item of items as AsyncIterable<unknown>) list.push(item);
  return list;
}

/** The result of an answer that arrives a byte at a time. */
async function resultOf(responses: object, body: string, type: string, status = 200) {
  const bytes = ReadableStream.from([...Buffer.from(body)].map((byte) => Uint8Array.of(byte)));
  const fetch = async () => new Response(bytes, { status, headers: { 'content-type': type } });
  return (await clientFor(documentFor({ responses }), { baseUrl: '', fetch })).main();
}

describe('a client and a server', () => {
  it('carry files with any name, and text with its own line ends', async () => {
    const file = { type: 'string', format: 'binary' };
    const schema = {
      properties: { 'a"b': text, files: { type: 'array', items: file }, about: { properties: { n: integer } } },
    };
    const seen = vi.fn();
    const main = async ({ body: { files, ...fields } }) => {
      seen(fields, ...(await Promise.all(files.map(async (each) => [each.name, each.type, await each.text()]))));
      return { status: 204 };
    };
    const document = documentFor({ requestBody: { content: { 'multipart/form-data': { schema } } } });
    const client = await connect(document, { handlers: { main } }, { socket: true });
    const files = [new File(['one'], 'résumé "1".txt', { type: 'text/plain' }), new Blob(['two'])];
    await client.main({ body: { 'a"b': 'x\ny', files, about: { n: 1 } } });
    expect(seen).toHaveBeenCalledWith(
      { 'a"b': 'x\ny', about: { n: 1 } },
      ['résumé "1".txt', 'text/plain', 'one'],
      ['blob', 'application/octet-stream', 'two'],
    );
  });

  it('carry int64 values whole, as bigints exactly where the schema has them', async () => {
    const branch = (kind: string, id: object) => ({ required: ['kind'], properties: { kind: { const: kind }, id } });
    const Node = {
      properties: {
        id: long,
        count: integer,
        note: text,
        next: { $ref: '#/components/schemas/Node' },
        either: { type: 'array', items: { oneOf: [branch('long', long), branch('short', integer)] } },
      },
    };
    const media = { schema: { $ref: '#/components/schemas/Node' } };
    const operation = {
      parameters: [{ name: 'after', in: 'query', schema: long }],
      requestBody: { content: { 'application/json': media } },
      responses: answering('application/json', media, { headers: { 'x-after': { schema: long } } }),
    };
    const main = ({ body, query }) => ({ status: 200, body, headers: { 'x-after': query.after } });
    const client = await connect(documentFor(operation, { 'x-bigint': true, components: { schemas: { Node } } }), {
      handlers: { main },
    });
    const either = [
      { kind: 'long', id: 1n },
      { kind: 'short', id: 1 },
    ];
    const body = { id: 9223372036854775807n, count: 2, note: '"9007199254740993', next: { id: -3n }, either };
    const result = await client.main({ body, query: { after: 9007199254740993n } });
    expect(result.body).toEqual(body);
    expect(result.headers['x-after']).toBe(9007199254740993n);
  });

  it('carry typed headers, and several cookies', async () => {
    const declared = {
      'x-total': { schema: integer },
      'x-more': { schema: { type: 'boolean' } },
      'x-code': { schema: text },
      'x-ids': { schema: { type: 'array', items: integer } },
      'x-size': { explode: true, schema: { type: 'object', properties: { w: integer } } },
      'x-json': { content: { 'application/json': { schema: { type: 'object' } } } },
    };
    const headers = {
      'x-total': 3,
      'x-more': false,
      'x-code': '007',
      'x-ids': [1, 2],
      'x-size': { w: 4 },
      'x-json': { a: '商' },
      'set-cookie': ['a=1', 'b=2'],
    };
    const document = documentFor({ responses: { 204: { description: 'Done', headers: declared } } });
    const client = await connect(document, { handlers: { main: () => ({ status: 204, headers }) } });
    expect((await client.main()).headers).toMatchObject(headers);
  });

  it('carry a stream of items each way', async () => {
    const media = { itemSchema: { properties: { n: integer } } };
    const operation = {
      requestBody: { content: { 'application/jsonl': media } },
      responses: answering('text/event-stream', media),
    };
    const client = await connect(
      documentFor(operation),
      { handlers: { main: ({ body }) => ({ status: 200, body }) } },
      { socket: true },
    );
    const { body } = await client.main({ body: ReadableStream.from([{ n: 1 }, { n: 2 }]) });
    expect(await all(body)).toEqual([{ n: 1 }, { n: 2 }]);
  });

  it.each(['leaves the loop', 'aborts'])('end a stream when the client %s', async (how) => {
    const ended = vi.fn();
    const main = ({ signal }) => ({
      status: 200,
      body: (async function* () {
        yield 1;
        await new Promise((resolve) => signal.addEventListener('abort', resolve));
        ended();
      })(),
    });
    const document = documentFor({ responses: answering('application/jsonl', { itemSchema: integer }) });
    const client = await connect(document, { handlers: { main } }, { socket: true });
    const controller = new AbortController();
    const items = (await client.main({ signal: controller.signal })).body as AsyncGenerator;
    expect((await items.next()).value).toBe(1);
    if (how === 'aborts') {
      controller.abort();
      await expect(items.next()).rejects.toThrow('aborted');
    } else await items.return(undefined);
    await vi.waitFor(() => expect(ended).toHaveBeenCalled(), { timeout: 30_000 });
  });

  it('hand over a redirect that is the only way an operation succeeds', async () => {
    const document = documentFor({ responses: { 303: { description: 'Elsewhere' } } });
    const client = await connect(document, { handlers: { main: () => redirect('/next', 303) } }, { socket: true });
    expect(await client.main()).toMatchObject({ status: 303, headers: { location: '/next' } });
  });
});

describe('an answer', () => {
  it('is read as events, whatever the line ends and the chunks', async () => {
    const stream =
      '\ufeffretry: 5\n\n: comment\r\nevent: a\r\ndata: 商\r\ndata:  two\r\nid: 7\r\n\r\ndata\r\rdata: cut off\n';
    const { body } = await resultOf(answering('text/event-stream', {}), stream, 'text/event-stream');
    expect(await all(body)).toEqual([{ event: 'a', data: '商\n two', id: '7' }, { data: '' }]);
  });

  it('is read as JSON Lines, with blank lines and without a last line end', async () => {
    const { body } = await resultOf(answering('application/jsonl', {}), '1\r\n\n"a"', 'application/jsonl');
    expect(await all(body)).toEqual([1, 'a']);
  });

  it('is a Blob for bytes, and its scalar for text', async () => {
    const { body } = await resultOf(answering('image/*', {}), 'png', 'image/png');
    expect([(body as Blob).type, await (body as Blob).text()]).toEqual(['image/png', 'png']);
    expect(
      await resultOf(answering('text/plain', { schema: integer }), '42', 'Text/Plain; charset=utf-8'),
    ).toMatchObject({ body: 42, contentType: 'text/plain' });
  });

  it.each([
    ['status', DONE, 502, 'text/html', 'POST /things answered 502, but the contract declares only 204.'],
    [
      'contentType',
      answering('application/json', {}),
      200,
      'text/html',
      'POST /things answered 200 with text/html, but the contract declares only application/json.',
    ],
    [
      'body',
      answering('application/json', {}),
      200,
      'application/json',
      'POST /things answered 200 with broken JSON in its body.',
    ],
  ])('is thrown when no type describes its %s', async (part, responses, status, type, message) => {
    const error = await resultOf(responses, '<html>', type, status).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnexpectedResponse);
    expect(error).toMatchObject({ part, status, message });
  });
});
