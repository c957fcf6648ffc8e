import { once } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { faultsOf, json, rawConnection, returning, start } from '../one-operation.js';

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const FORM = 'application/x-www-form-urlencoded';
const taking = (content, options = {}) =>
  start({ route: 'POST /items', operation: { requestBody: { required: true, content } }, ...options });

describe('a JSON body', () => {
  it.each([
    ['UTF-16 with its mark', Buffer.from('\ufeff"Zoë"', 'utf16le'), 'application/json', 'Zoë'],
    ['big-endian UTF-16', Buffer.from('\ufeff"Zoë"', 'utf16le').swap16(), 'application/json', 'Zoë'],
    ['windows-1252', Buffer.from([0x22, 0x80, 0x22]), 'application/json; charset="windows-1252"', '€'],
  ])('may be %s', async (_, bytes, type, value) => {
    const { post, seen } = await taking(json(text));
    await post(bytes, type);
    expect(seen[0].body).toBe(value);
  });

  it('is refused with an unknown charset or a content coding', async () => {
    const { post, send } = await taking(json(text));
    expect((await post('"a"', 'application/json; charset=klingon')).status).toBe(415);
    expect(
      (
        await send('/items', {
          body: '"a"',
          headers: { 'content-type': 'application/json', 'content-encoding': 'gzip' },
        })
      ).status,
    ).toBe(415);
  });

  it('is not quoted when it is broken', async () => {
    const { post } = await taking(json({}));
    expect((await post('{"password":hunter2}')).body.detail).toEqual([
      { type: 'json_invalid', loc: ['body'], msg: 'Invalid JSON: unexpected token' },
    ]);
  });

  it.each([129, 500_000])('is refused when nested %d deep', async (depth) => {
    const { post } = await taking(json({}));
    expect((await post('['.repeat(128) + ']'.repeat(128))).status).toBe(200);
    expect((await post('['.repeat(depth) + ']'.repeat(depth))).body.detail[0].msg).toBe(
      'Input should be nested at most 128 levels deep (limits.depth)',
    );
  });

  it('has no number rounded or made infinite, even where no type is given', async () => {
    const { post, seen } = await taking(json({}));
    expect(faultsOf(await post('{"a":["9007199254740993",-9007199254740993],"b":1e999}'))).toEqual([
      'int_parsing_size body.a.1',
      'finite_number body.b',
    ]);
    await post('[100000000000000000000,1.5e300]');
    expect(seen[0].body).toEqual([1e20, 1.5e300]);
  });

  it('takes the limit of its operation over that of the app', async () => {
    const operation = { 'x-limits': { bodyBytes: 10 }, requestBody: { content: json(text) } };
    const { post } = await start({ route: 'POST /items', operation, limits: { bodyBytes: 5 } });
    expect((await post('"12345678"')).status).toBe(200);
    expect(await post('"123456789"')).toMatchObject({
      status: 413,
      body: { detail: 'The body has too many bytes: the limit is 10 (limits.bodyBytes)' },
    });
  });
});

describe('x-bigint', () => {
  const long = { type: 'integer', format: 'int64' };
  const schema = {
    type: 'object',
    properties: { id: { ...long, minimum: 0 }, ids: { type: 'array', items: long }, count: integer },
  };
  const setting = {
    route: 'POST /items',
    body: schema,
    returns: schema,
    document: { 'x-bigint': true },
    handler: ({ body }) => ({ status: 200, body }),
  };

  it('carries int64 values whole, both ways', async () => {
    const { send, seen } = await start({
      ...setting,
      operation: { parameters: [{ name: 'n', in: 'query', schema: long }] },
    });
    const sent = '{"id":9223372036854775807,"ids":[1,-9007199254740993],"count":2}';
    expect(
      (await send('/items?n=9007199254740993', { body: sent, headers: { 'content-type': 'application/json' } })).text,
    ).toBe(sent);
    expect([seen[0].query, seen[0].body]).toEqual([
      { n: 9007199254740993n },
      { id: 9223372036854775807n, ids: [1n, -9007199254740993n], count: 2 },
    ]);
  });

  it('still holds them to their bounds, and other integers to 2^53', async () => {
    const { post } = await start(setting);
    expect(
      faultsOf(await post('{"id":-9007199254740993,"ids":[9223372036854775808],"count":9007199254740993}')),
    ).toEqual(['greater_than_equal body.id', 'less_than_equal body.ids.0', 'int_parsing_size body.count']);
  });
});

describe('a form', () => {
  const address = { type: 'object', properties: { city: text, zip: integer } };
  const schema = {
    type: 'object',
    properties: { name: text, ok: { type: 'boolean' }, ids: { type: 'array', items: integer }, address },
  };

  it.each([
    ['name=&ok=&ids=', { name: '' }],
    ['ok=on&ids=1&ids=&ids=2&other=x', { ok: true, ids: [1, 2] }],
    ['address={"zip":1}', { address: { zip: 1 } }],
    ['address[zip]=1&address[city]=Lund', { address: { city: 'Lund', zip: 1 } }],
    ['address[zip]=&address[city]=Lund', { address: { city: 'Lund' } }],
    ['zip=1', { address: { zip: 1 } }],
    ['', {}],
  ])('reads %s', async (form, body) => {
    const { post, seen } = await taking({ [FORM]: { schema } });
    await post(form, FORM);
    expect(seen[0].body).toEqual(body);
  });

  it('follows its encoding and its charset', async () => {
    const { post, seen } = await taking({
      [FORM]: { schema, encoding: { ids: { style: 'pipeDelimited', explode: false } } },
    });
    await post('ids=1|2&name=Zo%EB', `${FORM}; charset=iso-8859-1`);
    expect(seen[0].body).toEqual({ name: 'Zoë', ids: [1, 2] });
    expect(faultsOf(await post('name=Zo%EB', FORM))).toEqual(['value_error body.name']);
  });

  it('keeps or refuses other fields, as its schema says', async () => {
    const open = await taking({ [FORM]: { schema: { additionalProperties: integer } } });
    await open.post('a=1&__proto__=2', FORM);
    expect(JSON.stringify(open.seen[0].body)).toBe('{"a":1,"__proto__":2}');
    const shut = await taking({ [FORM]: { schema: { ...schema, additionalProperties: false } } });
    expect(faultsOf(await shut.post('other=1', FORM))).toEqual(['extra_forbidden body.other']);
  });
});

describe('other media types', () => {
  it('choose the most specific range, and give bytes as a File', async () => {
    const { post, seen } = await taking({ '*/*': {}, 'text/*': { schema: integer } });
    await post('12', 'text/csv');
    await post('12', 'image/PNG');
    expect(seen.map(({ contentType }) => contentType)).toEqual(['text/csv', 'image/png']);
    expect([seen[0].body, seen[1].body.type, await seen[1].body.text()]).toEqual([12, 'image/png', '12']);
  });

  it('go through a codec, checked and filtered both ways, and are a 415 without one', async () => {
    const content = { 'application/x-pairs': { schema: { type: 'object', required: ['a'], properties: { a: text } } } };
    const codec = {
      parse: (bytes) =>
        Object.fromEntries(
          String(bytes)
            .split(' ')
            .map((pair) => /^(\w)=(\w)$/.exec(pair).slice(1)),
        ),
      serialize: (value) =>
        Object.entries(value)
          .map((pair) => pair.join('='))
          .join(' '),
    };
    const operation = { requestBody: { content }, responses: returning(content) };
    const handler = ({ body }) => ({ status: 200, body: { ...body, secret: 's' } });
    const { post } = await start({
      route: 'POST /items',
      operation,
      handler,
      codecs: { 'application/x-pairs': codec },
    });
    expect((await post('a=1 b=2', 'application/x-pairs')).text).toBe('a=1');
    expect(faultsOf(await post('b=2', 'application/x-pairs'))).toEqual(['missing body.a']);
    expect(faultsOf(await post('junk', 'application/x-pairs'))).toEqual(['value_error body']);
    expect((await (await taking(content)).post('a=1', 'application/x-pairs')).status).toBe(415);
  });

  it.each([
    ['application/jsonl', '{"n":1,"x":0}\r\n\n{"n":2}', '{"n":1}\n{"n":"2"}'],
    [
      'text/event-stream',
      ': hello\ndata: {"n":1}\n\ndata: {"n":\ndata: 2}\n\n',
      'data: {"n":1}\n\ndata: {"n":"2"}\n\n',
    ],
  ])('check every item of %s before the handler runs', async (type, good, bad) => {
    const { post, seen } = await taking({ [type]: { 'x-itemSchema': { type: 'object', properties: { n: integer } } } });
    expect(faultsOf(await post(bad, type))).toEqual(['int_type body.1.n']);
    await post(good, type);
    const items = [];
    for await (const item of seen[0].body) items.push(item);
    expect(items).toEqual([{ n: 1 }, { n: 2 }]);
  });
});

describe('a chunked body that is refused while it arrives', () => {
  it.each([
    ['application/json', 413],
    ['application/octet-stream', 413],
    ['multipart/form-data; boundary=edge', 413],
    ['text/plain', 415],
  ])('of %s gets its %i, and its end raises no unhandled rejection', async (type, status) => {
    const unhandled = vi.fn();
    process.on('unhandledRejection', unhandled);
    onTestFinished(() => void process.off('unhandledRejection', unhandled));
    const content = { ...json(text), 'application/octet-stream': {}, 'multipart/form-data': {} };
    const { listen, seen } = await taking(content, { limits: { bodyBytes: 4, uploadBytes: status === 413 ? 4 : 99 } });
    const connection = await rawConnection(await listen());
    const head = `POST /items HTTP/1.1\r\nHost: a\r\nContent-Type: ${type}\r\nTransfer-Encoding: chunked\r\n\r\n`;
    connection.socket.write(`${head}6\r\n"abcd"\r\n`);
    await once(connection.socket, 'data');
    connection.socket.write('0\r\n\r\n');
    await connection.closed;
    expect(connection.received.slice(0, 12)).toBe(`HTTP/1.1 ${status}`);
    expect([seen, unhandled.mock.calls]).toEqual([[], []]);
  });
});

it('holds a binary body to its minLength and maxLength', async () => {
  const { post } = await taking({ 'image/png': { schema: { allOf: [{ minLength: 2 }, { maxLength: 3 }] } } });
  expect(faultsOf(await post('a', 'image/png'))).toEqual(['bytes_too_short body']);
  expect((await post('abc', 'image/png')).status).toBe(200);
  expect(faultsOf(await post('abcd', 'image/png'))).toEqual(['bytes_too_long body']);
});

describe("a form's field", () => {
  const branch = (kind, value) => ({
    type: 'object',
    required: ['kind'],
    properties: { kind: { const: kind }, value },
  });
  const union = { oneOf: [branch('a b', text), branch('n', integer), branch('list', { type: 'array', items: text })] };
  const described = [
    { type: 'object', properties: { tags: { type: 'array', items: text }, done: { type: 'boolean' } } },
    { properties: { tags: { maxItems: 2 }, done: { description: 'Whether it is' } } },
  ];
  const holder = { type: 'object', properties: { rule: { anyOf: [union, { type: 'null' }] }, 'user[age]': integer } };
  it.each([
    [union, 'kind=a+b&value=7', { kind: 'a b', value: '7' }],
    [union, 'kind=n&value=7', { kind: 'n', value: 7 }],
    [union, 'kind=n&value=', { kind: 'n' }],
    [union, 'kind=list&value=7', { kind: 'list', value: ['7'] }],
    [holder, 'rule[kind]=a+b&rule[value]=7', { rule: { kind: 'a b', value: '7' } }],
    [holder, 'user[age]=', {}],
    [{ allOf: described }, 'tags=x&done=on', { tags: ['x'], done: true }],
  ])('is converted by the schema that applies to it: %#', async (schema, sent, body) => {
    const { post, seen } = await taking({ [FORM]: { schema } });
    await post(sent, FORM);
    expect(seen[0].body).toEqual(body);
  });
});

describe('a refusal', () => {
  it('cuts a long key short, since every fault under it repeats it', async () => {
    const { post } = await taking(json({}));
    const { body } = await post(`{"${'k'.repeat(100_000)}":[1e999]}`);
    expect(body.detail[0].loc).toEqual(['body', `${'k'.repeat(256)}…`, 0]);
  });

  it.each(['{"pin":"hunter2"}', 'name=a&pin=hunter2'])('does not repeat %s when it is encoded twice', async (inner) => {
    const { post } = await taking(json({ type: 'object' }));
    const answer = await post(JSON.stringify(inner));
    expect([answer.status, answer.text.includes('hunter2')]).toEqual([422, false]);
  });

  it('is the answer to text that is too long for the engine of its pattern', async () => {
    const { post } = await taking(json({ type: 'string', pattern: '^(((((([a-z]))))|(-)))*$' }));
    expect(faultsOf(await post(`"${'a'.repeat(4_000_000)}!"`))).toEqual(['value_error body']);
  });
});
