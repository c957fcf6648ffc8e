import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type RequestListener, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../serve.js';

const MARKUP = '</script><script>window.ran = 1</script><img src="data:," onerror="window.ran = 1">';
const object = { description: 'An object', content: { 'application/json': { schema: { type: 'object' } } } };
const form = { content: { 'application/x-www-form-urlencoded': { schema: { type: 'object' } } } };

function members(flows: object) {
  const paths = {
    '/login': { post: { operationId: 'logIn', requestBody: form, responses: { 200: object } } },
    '/me': { get: { operationId: 'getMe', security: [{ oauth: [] }], responses: { 200: object } } },
  };
  const servers = [{ url: 'https://api.invalid/v1' }];
  const components = { securitySchemes: { oauth: { type: 'oauth2', flows } } };
  return serve({
    spec: { openapi: '3.1.0', info: { title: 'Members', version: '1' }, servers, paths, components },
    security: { oauth: ({ token }) => (token === 'granted' ? { user: 'Lovelace' } : null) },
    handlers: {
      logIn: () => ({ status: 200, body: { access_token: 'granted', token_type: 'bearer' } }),
      getMe: ({ auth }) => ({ status: 200, body: { name: auth.oauth } }),
    },
  });
}

let browser: Browser;
beforeAll(async () => {
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
});
afterAll(() => browser.close());

async function visit(url: string) {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  const faults: string[] = [];
  await context.route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route) => faults.push(route.request().url()) && route.abort(),
  );
  const page = await context.newPage();
  page.on('pageerror', (error) => faults.push(error.message));
  // The sanitiser's own parse of a description is reported as a blocked inline handler, and is no fault.
  page.on(
    'console',
    (message) => /^(?!Executing inline).*Content Security/.test(message.text()) && faults.push(message.text()),
  );
  await page.goto(url);
  return { page, faults };
}

async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

async function tryItOut(page: Page) {
  await page.getByRole('button', { name: 'Remove authorization' }).waitFor();
  await page.getByRole('button', { name: 'Close', exact: true }).last().click();
  await page.locator('#operations-default-getMe .opblock-summary-control').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();
  expect(await page.locator('.live-responses-table').innerText()).toContain('Lovelace');
  return page.locator('.request-url pre').innerText();
}

type Served = Awaited<ReturnType<typeof serve>>;

it.each([
  ['alone', async ({ url }: Served) => url],
  ['under Express', async ({ app }: Served) => `${await listen(express().use('/api', app.listener))}/api`],
  [
    'behind a proxy that strips a prefix',
    async ({ url }: Served) => {
      const proxy = await listen((incoming, outgoing) => {
        const { method, headers } = incoming;
        const forwarded = request(url + incoming.url?.slice('/edge'.length), { method, headers }, (answer) =>
          answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers)),
        );
        incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
      });
      return `${proxy}/edge`;
    },
  ],
])('signs in with a password and calls the server that served the page, %s', async (_, expose) => {
  const root = await expose(await members({ password: { tokenUrl: '/login', scopes: {} } }));
  const { page, faults } = await visit(`${root}/docs`);
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  await page.locator('#oauth_username').fill('ada');
  await page.locator('#oauth_password').fill('secret');
  await page.locator('.modal-ux .authorize').click();
  expect(await tryItOut(page)).toBe(`${root}/v1/me`);
  expect(faults).toEqual([]);
});

it('signs in through the redirect page, with an authorization server on another origin', async () => {
  const provider = await listen((incoming, outgoing) => {
    const query = new URL(incoming.url ?? '', 'http://test').searchParams;
    const back = `${query.get('redirect_uri')}?code=1&state=${encodeURIComponent(query.get('state') ?? '')}`;
    if (incoming.method === 'GET') return void outgoing.writeHead(302, { location: back }).end();
    outgoing.setHeader('content-type', 'application/json');
    outgoing.writeHead(200, { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' });
    outgoing.end('{"access_token":"granted"}');
  });
  const authorizationCode = { authorizationUrl: `${provider}/authorize`, tokenUrl: `${provider}/token`, scopes: {} };
  const { url } = await members({ authorizationCode });
  const { page, faults } = await visit(`${url}/docs`);
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  await page.locator('.modal-ux .authorize').click();
  expect(await tryItOut(page)).toBe(`${url}/v1/me`);
  expect(faults).toEqual([]);
});

describe.each(['/docs', '/redoc'])('%s', (path) => {
  const info = { title: `Pets ${MARKUP}`, version: '1', description: MARKUP, 'x-logo': { url: 'https://a.invalid/l' } };
  const operation = (summary: string) => ({ summary, responses: { 200: { description: MARKUP } } });
  const oidc = { type: 'openIdConnect', openIdConnectUrl: 'https://id.invalid/.well-known/openid-configuration' };
  const get = operation('List the pets');

  it.each([
    ['2.0', { swagger: '2.0', info, host: 'api.invalid', paths: { '/pets': { get } } }, ['List the pets']],
    [
      '3.2',
      {
        openapi: '3.2.0',
        info,
        paths: {
          '/pets': {
            get,
            query: operation('Search the pets'),
            additionalOperations: { PURGE: operation('Forget the pets') },
          },
        },
        components: { securitySchemes: { oidc } },
      },
      ['List the pets', 'Search the pets', 'Forget the pets'],
    ],
  ])('renders a %s document as text, and asks no other host for anything', async (_, spec, summaries) => {
    const { url } = await serve({ spec, handlers: {}, unimplemented: '501' });
    const { page, faults } = await visit(url + path);
    await page.getByText('List the pets').last().waitFor();
    await page.waitForLoadState('networkidle');
    for (const summary of summaries) expect(await page.locator('#viewer').innerText()).toContain(summary);
    expect(await page.locator('#viewer [onerror], #viewer script').count()).toBe(0);
    expect(await page.title()).toBe(info.title);
    expect([await page.evaluate('window.ran'), faults]).toEqual([undefined, []]);
  });
});
