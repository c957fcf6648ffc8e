import { describe, expect, it } from 'vitest';
import { faultsOf, json, start } from '../one-operation.js';

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const list = (items) => ({ type: 'array', items });
const point = { type: 'object', properties: { x: integer, y: text } };

const withParameters = (parameters, options = {}) => start({ operation: { parameters }, ...options });

describe('a query parameter', () => {
  it.each([
    [{ schema: { type: 'number' } }, 'p=-1.5e3', -1500],
    [{ schema: integer }, 'p=1&p=2', 2],
    [{ schema: { type: 'boolean' } }, 'p=NO', false],
    [{ schema: { type: ['integer', 'null'] } }, 'p=', null],
    [{ schema: { type: ['string', 'null'] } }, 'p=null', 'null'],
    [{ schema: { oneOf: [text, integer] } }, 'p=7', 7],
    [{ schema: { oneOf: [text, integer] } }, 'p=007', '007'],
    [{ schema: { anyOf: [{ const: 'all' }, integer] } }, 'p=all', 'all'],
    [{ schema: { enum: [1, 2] } }, 'p=2', 2],
    [{ schema: { oneOf: [integer, list(integer)] } }, 'p=1', 1],
    [{ schema: { oneOf: [integer, list(integer)] } }, 'p=1&p=2', [1, 2]],
    [{ schema: list(text) }, 'p=a,b', ['a,b']],
    [{ schema: list(text) }, 'p=[a]', ['[a]']],
    [{ schema: list(text) }, 'p[]=a&p[]=b', ['a', 'b']],
    [{ schema: list(integer), explode: false }, 'p=1%2C2', [1, 2]],
    [{ schema: list(integer), explode: false }, 'p=', []],
    [{ schema: list(point) }, 'p={"x":1}&p={"x":2}', [{ x: 1 }, { x: 2 }]],
    [{ schema: { type: 'array', prefixItems: [integer, text] }, explode: false }, 'p=1,2', [1, '2']],
    [{ schema: point, explode: false }, 'p=x,1,y,a%2Cb', { x: 1, y: 'a,b' }],
    [{ schema: point, required: true }, '', {}],
    [{ schema: point, style: 'pipeDelimited' }, 'p=x|1|y|a', { x: 1, y: 'a' }],
    [
      { schema: { properties: { a: list(point) } }, style: 'deepObject' },
      'p[a][1][x]=2&p[a][0][x]=1',
      { a: [{ x: 1 }, { x: 2 }] },
    ],
    [{ schema: { anyOf: [point, integer] }, style: 'deepObject' }, 'p=3', 3],
    [{ schema: list(integer), style: 'spaceDelimited' }, 'p=1+2', [1, 2]],
    [{ content: json(text) }, 'p=%227%22', '7'],
  ])('%j reads ?%s', async (parameter, query, value) => {
    const { send, seen } = await withParameters([{ name: 'p', in: 'query', ...parameter }]);
    expect((await send(`/items?${query}`)).text).toBe('{}');
    expect(seen[0].query).toEqual({ p: value });
  });

  it.each([
    [{ schema: integer }, 'p=1e3', 'int_parsing query.p'],
    [{ schema: integer }, 'p=', 'int_parsing query.p'],
    [{ schema: integer }, 'p=99999999999999999999', 'int_parsing_size query.p'],
    [{ schema: { type: 'number' } }, 'p=Infinity', 'float_parsing query.p'],
    [{ schema: { type: 'number' } }, 'p=1e999', 'float_parsing query.p'],
    [{ schema: { type: 'boolean' } }, 'p=2', 'bool_parsing query.p'],
    [{ schema: point, explode: false }, 'p=x,1,y', 'dict_type query.p'],
    [{ schema: point, style: 'deepObject' }, 'p[x]=1&p[x][y]=2', 'value_error query.p'],
    [{ content: json(point) }, 'p={"x":"1"}', 'int_type query.p.x'],
  ])('%j refuses ?%s', async (parameter, query, fault) => {
    const { send } = await withParameters([{ name: 'p', in: 'query', ...parameter }]);
    expect(faultsOf(await send(`/items?${query}`))).toEqual([fault]);
  });

  it('gives a free-form object what belongs to no other parameter or key', async () => {
    const parameters = [
      { name: 'rest', in: 'query', schema: { type: 'object' } },
      { name: 'page', in: 'query', schema: integer },
    ];
    const { send, seen } = await withParameters(parameters, {
      schemes: { key: { type: 'apiKey', in: 'query', name: 'key' } },
    });
    await send('/items?page=1&key=k&colour=red');
    expect(seen[0].query).toEqual({ page: 1, rest: { colour: 'red' } });
  });

  it('takes __proto__ for plain data', async () => {
    const { send, seen } = await withParameters([
      { name: 'p', in: 'query', style: 'deepObject', schema: { type: 'object' } },
    ]);
    await send('/items?p[__proto__][admin]=1&p[constructor][prototype][admin]=1&__proto__=1');
    expect(JSON.stringify(seen[0].query)).toBe(
      '{"p":{"__proto__":{"admin":"1"},"constructor":{"prototype":{"admin":"1"}}}}',
    );
    expect({}.admin).toBeUndefined();
  });

  it('is a 400 with broken percent-encoding, unless it is undeclared', async () => {
    const { send } = await withParameters([{ name: 'p', in: 'query', schema: text }]);
    expect([(await send('/items?p=%E4')).status, (await send('/items?other=%E4&%=1')).status]).toEqual([400, 200]);
  });

  it('names the limit on number and on nesting', async () => {
    const { send } = await withParameters([
      { name: 'p', in: 'query', style: 'deepObject', schema: { type: 'object' } },
    ]);
    expect((await send(`/items?${'a=1&'.repeat(1001)}`)).body.detail).toBe(
      'Too many parameters: the limit is 1000 (limits.parts)',
    );
    expect((await send(`/items?p${'[a]'.repeat(129)}=1`)).body.detail).toContain('128 (limits.depth)');
  });
});

describe('a path parameter', () => {
  it.each([
    [{ schema: point }, 'x,1,y,a', { x: 1, y: 'a' }],
    [{ schema: point, explode: true }, 'x=1,y=a%3Db', { x: 1, y: 'a=b' }],
    [{ schema: { type: 'number' }, style: 'label' }, '.1.5', 1.5],
    [{ schema: list(text), style: 'label' }, '.a,b', ['a', 'b']],
    [{ schema: list(integer), style: 'matrix', explode: true }, ';p=1;p=2', [1, 2]],
    [{ schema: point, style: 'matrix', explode: true }, ';x=1;y=a+b', { x: 1, y: 'a+b' }],
  ])('%j reads %s', async (parameter, segment, value) => {
    const { send, seen } = await withParameters([{ name: 'p', in: 'path', required: true, ...parameter }], {
      route: 'GET /at/{p}',
    });
    await send(`/at/${segment}`);
    expect(seen[0].path).toEqual({ p: value });
  });

  it.each(['label', 'matrix'])('is refused without the mark of the %s style', async (style) => {
    const { send } = await withParameters([{ name: 'p', in: 'path', required: true, style, schema: text }], {
      route: 'GET /at/{p}',
    });
    expect(faultsOf(await send('/at/plain'))).toEqual(['value_error path.p']);
  });
});

describe('headers and cookies', () => {
  it('converts a declared header, and leaves the raw request alone', async () => {
    const { send, seen } = await withParameters([{ name: 'X-At', in: 'header', explode: true, schema: point }]);
    await send('/items', { headers: { 'x-at': 'x=1, y=100%', 'x-other': '5' } });
    expect(seen[0].headers).toMatchObject({ 'x-at': { x: 1, y: '100%' }, 'x-other': '5' });
    expect(seen[0].raw.headers['x-at']).toBe('x=1, y=100%');
  });

  it('reads the first cookie of a name, past malformed ones', async () => {
    const parameters = [
      { name: 'a', in: 'cookie', schema: text },
      { name: 'b', in: 'cookie', style: 'cookie', schema: text },
    ];
    const { send, seen } = await withParameters(parameters, { openapi: '3.2.0' });
    await send('/items', { headers: { cookie: 'junk; %=%; a="x%20y=="; a=later; b=x%20y' } });
    expect(seen[0].cookies).toEqual({ a: 'x y==', b: 'x%20y' });
  });
});
