import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { loadContract } from '../../../src/contract/load.js';
import { viewOf } from '../../../src/features/docs/view.js';
import { serve, spec } from '../serve.js';

it('publishes the document as JSON, and as YAML that a YAML 1.1 reader reads alike', async () => {
  const written = { ...spec, servers: [{ url: '/v1' }], 'x-words': ['no', '2024-01-31', '1_000', '0o17', '<<'] };
  const { url } = await serve({ spec: written });
  expect(await (await fetch(`${url}/openapi.json`)).json()).toEqual(written);
  const yaml = await (await fetch(`${url}/openapi.yaml`)).text();
  for (const version of ['1.1', '1.2'] as const) expect(parse(yaml, { version })).toEqual(written);
});

it.each(['/docs', '/docs/', '/redoc', '/help/api/reference'])('serves every asset that %s names', async (path) => {
  const { url } = await serve({ docs: path.startsWith('/help') ? { swagger: path } : {} });
  const page = await fetch(url + path);
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'; script-src 'self';");
  const links = [...(await page.text()).matchAll(/(?:src|href)="(?!data:)(.*?)"/g)];
  expect(links.length).toBeGreaterThan(1);
  for (const [, link] of links) {
    const asset = new URL(link, url + path);
    expect([asset.origin, (await fetch(asset, { method: 'HEAD' })).status]).toEqual([url, 200]);
  }
});

it('answers 304 for an asset that the browser has', async () => {
  const asset = `${(await serve()).url}/_keelson/start-swagger.js`;
  const etag = (await fetch(asset)).headers.get('etag');
  expect((await fetch(asset, { headers: { 'if-none-match': `W/${etag}` } })).status).toBe(304);
});

it('serves no other file, and no asset when both pages are off', async () => {
  const [on, off] = [await serve(), await serve({ docs: { swagger: false, redoc: false } })];
  for (const name of ['package.json', '..%2fpackage.json', 'constructor']) {
    expect((await fetch(`${on.url}/_keelson/${name}`)).status).toBe(404);
  }
  for (const path of ['/docs', '/_keelson/redoc.js']) expect((await fetch(off.url + path)).status).toBe(404);
});

it("keeps the document's text out of the page's markup", async () => {
  const { url } = await serve({ spec: { ...spec, info: { title: '</title></script><!--<b>', version: '1' } } });
  expect(await (await fetch(`${url}/docs`)).text()).not.toMatch(/<b>|<!--/);
});

describe("a page's copy of the document", () => {
  async function view(scheme: object) {
    const servers = [{ url: 'https://api.example/v1' }];
    const paths = { '/login': { servers, post: { servers, responses: { 204: { description: 'Done' } } } } };
    return viewOf(await loadContract({ ...spec, servers, paths, components: { securitySchemes: { scheme } } }), '/v2');
  }
  const password = (tokenUrl: string) => ({ type: 'oauth2', flows: { password: { tokenUrl, scopes: {} } } });

  it('names no server but this one', async () => {
    const { document } = await view(password('/login'));
    expect(document.servers).toEqual([{ url: 'keelson:root/v2' }]);
    expect(JSON.stringify(document)).not.toContain('api.example');
  });

  it.each([
    ['login', 'keelson:root/v2/login', []],
    ['/login?a=1', 'keelson:root/v2/login?a=1', []],
    ['/v1/login', 'keelson:root/v2/login', []],
    ['https://api.example/v1/login', 'keelson:root/v2/login', []],
    ['/oauth/token', 'keelson:root/oauth/token', []],
    ['https://id.example/login', 'https://id.example/login', ['https://id.example']],
    ['https://a;script-src/x', 'https://a;script-src/x', []],
  ])('sends the token URL %s to %s', async (written, wanted, origins) => {
    const { document, tokenOrigins } = await view(password(written));
    expect(document.components).toEqual({ securitySchemes: { scheme: password(wanted) } });
    expect([...tokenOrigins]).toEqual(origins);
  });
});
