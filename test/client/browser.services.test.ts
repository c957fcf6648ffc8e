import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { cors } from 'keelson/middleware';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import createNotes from '../generate/fixtures/format-1/app.js';

const SCRIPT = `
import { createClient } from './generated/client.js';
globalThis.run = async (baseUrl) => {
  const client = createClient({ baseUrl, auth: { token: 'right' } });
  const file = new File(['four'], 'é.txt');
  const { body, headers } = await client.putNote({ path: { id: 9007199254740993n }, query: { labels: ['a,b'] }, body: { file } });
  const items = [];
  for await (const item of (await client.echo({ body: [1, 2] })).body) items.push(item);
  const aborted = await client.echo({ body: [], signal: AbortSignal.abort() }).catch((error) => error.name);
  return { id: body.id, labels: body.labels, size: headers['x-size'], items, aborted };
};`;

it('uploads, streams, aborts and keeps a bigint in Chromium, from another origin', async () => {
  const [site, api] = [await createNotes(), await createNotes(cors({ origins: '*', exposeHeaders: ['x-size'] }))];
  onTestFinished(async () => void (await Promise.all([site.close(), api.close()])));
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  onTestFinished(() => browser.close());

  const resolveDir = fileURLToPath(new URL('../generate/fixtures/format-1', import.meta.url));
  const alias = { 'keelson/client': fileURLToPath(new URL('../../src/client/index.ts', import.meta.url)) };
  const { outputFiles } = await build({ stdin: { contents: SCRIPT, resolveDir }, alias, bundle: true, write: false });
  const page = await browser.newPage();
  await page.goto(`${(await site.listen({ port: 0 })).url}/openapi.json`);
  await page.evaluate(outputFiles.map(({ text }) => text).join(''));

  const baseUrl = `${(await api.listen({ port: 0 })).url}/v1`;
  expect(await page.evaluate((url) => globalThis.run(url), baseUrl)).toEqual({
    id: 9007199254740993n,
    labels: ['a,b'],
    size: 4,
    items: [1, 2],
    aborted: 'AbortError',
  });
});
