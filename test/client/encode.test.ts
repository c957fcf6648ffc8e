import { describe, expect, it } from 'vitest';
import { clientFor, documentFor } from './connect.js';

/** What `fetch` is asked for. */
async function sent(document: object, call: object, options = {}) {
  let request = new Request('http://unsent');
  const fetch = async (url: string, init: RequestInit) => {
    request = new Request(url, init);
    return new Response(null, { status: 204 });
  };
  await (await clientFor(document, { baseUrl: 'http://test/v1/', fetch, ...options })).main(call);
  return { target: request.url.replace('http://test/v1', ''), headers: Object.fromEntries(request.headers), request };
}

const withParameter = (place: string, more: object = {}) =>
  documentFor(
    { parameters: [{ name: 'color', in: place, required: true, schema: {}, ...more }] },
    { path: place === 'path' ? '/{color}' : '/' },
  );

describe('a parameter', () => {
  const VALUES = ['blue', ['blue', 'black'], { R: 100, G: 200 }];

  // The OpenAPI specification's table of style examples.
  it.each([
    ['path', 'simple', false, ['blue', 'blue,black', 'R,100,G,200']],
    ['path', 'simple', true, ['blue', 'blue,black', 'R=100,G=200']],
    ['path', 'label', false, ['.blue', '.blue,black', '.R,100,G,200']],
    ['path', 'label', true, ['.blue', '.blue.black', '.R=100.G=200']],
    ['path', 'matrix', false, [';color=blue', ';color=blue,black', ';color=R,100,G,200']],
    ['path', 'matrix', true, [';color=blue', ';color=blue;color=black', ';R=100;G=200']],
    ['query', 'form', false, ['?color=blue', '?color=blue,black', '?color=R,100,G,200']],
    ['query', 'form', true, ['?color=blue', '?color=blue&color=black', '?R=100&G=200']],
    ['query', 'spaceDelimited', false, ['?color=blue', '?color=blue%20black', '?color=R%20100%20G%20200']],
    ['query', 'pipeDelimited', false, ['?color=blue', '?color=blue%7Cblack', '?color=R%7C100%7CG%7C200']],
    [
      'query',
      'deepObject',
      true,
      ['?color=blue', '?color%5B0%5D=blue&color%5B1%5D=black', '?color%5BR%5D=100&color%5BG%5D=200'],
    ],
  ])('in the %s is written in %s style, explode %s', async (place, style, explode, wanted) => {
    const document = withParameter(place, { style, explode });
    const targets = await Promise.all(
      VALUES.map(async (color) => (await sent(document, { [place]: { color } })).target),
    );
    expect(targets).toEqual(wanted.map((text) => `/${text}`));
  });

  it('is left out when it is undefined or null, and kept when it is empty, 0 or false', async () => {
    const query = { a: undefined, b: null, c: '', d: 0, e: false };
    expect((await sent(withParameter('query'), { query })).target).toBe('/?c=&d=0&e=false');
  });

  it('stays inside its path segment', async () => {
    expect((await sent(withParameter('path'), { path: { color: '../a?b#c\\' } })).target).toBe('/..%2Fa%3Fb%23c%5C');
  });

  it.each(['..', '.', '', null, undefined])(
    'is refused in a path when it is %j, which would change the route',
    async (color) => {
      await expect(sent(withParameter('path'), { path: { color } })).rejects.toThrow(
        /would leave the route|missing or empty/,
      );
    },
  );

  it('keeps the slashes of a catch-all, but no dot segment and no host', async () => {
    const document = withParameter('path', { 'x-catch-all': true, schema: { type: 'string' } });
    expect((await sent(document, { path: { color: 'a b/c' } })).target).toBe('/a%20b/c');
    await expect(sent(document, { path: { color: 'a/../../b' } })).rejects.toThrow('would leave the route');
    await expect(sent(document, { path: { color: '/elsewhere' } })).rejects.toThrow('would leave the route');
  });

  it('is refused when an item holds a separator that its style cannot escape', async () => {
    const spaced = withParameter('query', { style: 'spaceDelimited', explode: false });
    await expect(sent(spaced, { query: { color: ['a b'] } })).rejects.toThrow('An item of color holds " "');
    await expect(sent(withParameter('header'), { headers: { color: ['a,b'] } })).rejects.toThrow('holds ","');
  });

  it('cannot begin another cookie', async () => {
    const cookies = { color: 'a; admin=1' };
    expect((await sent(withParameter('cookie'), { cookies })).headers.cookie).toBe('color=a%3B%20admin%3D1');
    await expect(sent(withParameter('cookie', { style: 'cookie' }), { cookies })).rejects.toThrow('semicolon');
  });
});

describe('credentials', () => {
  const securitySchemes = {
    bearer: { type: 'http', scheme: 'bearer' },
    basic: { type: 'http', scheme: 'basic' },
    header: { type: 'apiKey', in: 'header', name: 'X-Key' },
    query: { type: 'apiKey', in: 'query', name: 'key' },
    cookie: { type: 'apiKey', in: 'cookie', name: 'session' },
  };
  const secured = (...security: object[]) => documentFor({ security }, { components: { securitySchemes } });

  it('go where their schemes say', async () => {
    const auth = { basic: { username: 'zoë', password: 'a:b' }, header: 'h', query: 'q&', cookie: 'c' };
    expect(await sent(secured({ basic: [], header: [], query: [], cookie: [] }), { auth })).toMatchObject({
      target: '/things?key=q%26',
      headers: { authorization: 'Basic em/DqzphOmI=', 'x-key': 'h', cookie: 'session=c' },
    });
  });

  it('are those of the first alternative that is wholly given', async () => {
    const auth = { header: 'h', bearer: async () => 'fresh' };
    const { headers } = await sent(secured({ header: [], query: [] }, { bearer: [] }), {}, { auth });
    expect(headers).toEqual({ authorization: 'Bearer fresh' });
  });

  it('are not sent to an open operation', async () => {
    expect((await sent(secured(), {}, { auth: { bearer: 't' } })).headers).toEqual({});
  });

  it("of a call replace the client's, as its headers do in any case", async () => {
    const options = { auth: { bearer: 't' }, headers: { 'X-A': 'client', 'x-b': 'client' } };
    const { headers } = await sent(secured({ bearer: [] }), { auth: {}, headers: { 'x-a': 'call' } }, options);
    expect(headers).toEqual({ 'x-a': 'call', 'x-b': 'client' });
  });
});

describe('a body', () => {
  const taking = (...types: string[]) =>
    documentFor({ requestBody: { content: Object.fromEntries(types.map((type) => [type, {}])) } });

  it.each([
    [
      'JSON where that is one of several',
      ['application/xml', 'application/json'],
      { body: { a: 1 } },
      'application/json',
      '{"a":1}',
    ],
    [
      'the type that is named',
      ['application/json', 'text/plain'],
      { body: 'a', contentType: 'text/plain' },
      'text/plain',
      'a',
    ],
    [
      "a file's own type within a range",
      ['image/*'],
      { body: new Blob(['png'], { type: 'image/png' }) },
      'image/png',
      'png',
    ],
    ['bytes, unchanged', ['application/json'], { body: Buffer.from('{broken') }, 'application/json', '{broken'],
    [
      'a stream of bytes',
      ['application/octet-stream'],
      { body: new Blob(['ab']).stream() },
      'application/octet-stream',
      'ab',
    ],
    ['null', ['application/json'], { body: null }, 'application/json', 'null'],
    ['a JSON sequence', ['application/json-seq'], { body: [1, 'a'] }, 'application/json-seq', '\u001e1\n\u001e"a"\n'],
  ])('is sent as %s', async (_, types, call, type, text) => {
    const { headers, request } = await sent(taking(...types), call);
    expect([headers['content-type'], await request.text()]).toEqual([type, text]);
  });
});
