import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { loadContract } from '../../src/contract/load.js';
import { startPrism } from '../../src/mock/prism/start.js';
import { startStateful } from '../../src/mock/stateful/start.js';
import { ADMIN_PASSWORD } from '../handlers/rig/counter.js';
import { openShop } from '../handlers/rig/shop.js';
import { listen } from '../testing/contract/library-server.js';

const FRONT_END = `
import { createClient } from './openapi/generated/client.js';

globalThis.visit = async (baseUrl, password) => {
  const login = await createClient({ baseUrl }).login({ body: { username: 'admin', password } });
  const client = createClient({ baseUrl, auth: { oauth: login.body.access_token } });
  const lamp = { name: 'Desk lamp', price: 19.99, category: 'home', stock_quantity: 3, sku: 'LAMP-1' };
  const created = await client.createProduct({ body: lamp });
  const path = { product_id: created.body.id };
  const read = await client.getProduct({ path });
  const answers = [
    login,
    created,
    read,
    await client.listProducts({ query: { category: 'home', limit: 5 } }),
    await client.updateProduct({ path, body: { stock_quantity: 0 } }),
    await client.createProduct({ body: { ...lamp, price: -1 } }),
    await createClient({ baseUrl }).deleteProduct({ path }),
    await client.deleteProduct({ path }),
  ];
  const after = await client.getProduct({ path });
  return { statuses: answers.map(({ status }) => status), name: read.body.name, afterDelete: after.status };
};`;

it('runs one page against Prism, the stateful mock and the real shop, changing only the base URL', {
  timeout: 180_000,
}, async () => {
  const { outputFiles } = await build({
    stdin: { contents: FRONT_END, resolveDir: process.cwd() },
    bundle: true,
    write: false,
  });
  const site = await listen(({ url }, response) => {
    response.setHeader('content-type', url === '/app.js' ? 'text/javascript' : 'text/html');
    response.end(url === '/app.js' ? outputFiles[0].text : '<!doctype html><script src="/app.js"></script>');
  });

  const contract = await loadContract('openapi/openapi.yaml');
  const loopback = { host: '127.0.0.1', port: 0 };
  const prism = await startPrism(contract.model, loopback);
  onTestFinished(() => prism.close());
  const stateful = await startStateful(contract, { ...loopback, folder: 'mocks' });
  onTestFinished(() => stateful.close());
  const shop = await (await openShop({ CORS_ORIGINS: site.url })).app.listen(loopback);

  const browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(site.url);
  const visit = ({ url }) => page.evaluate((values) => globalThis.visit(...values), [url, ADMIN_PASSWORD]);

  const statuses = [200, 201, 200, 200, 200, 422, 401, 204];
  expect(await visit(prism)).toEqual({ statuses, name: expect.any(String), afterDelete: 200 });
  expect(await visit(stateful)).toEqual({ statuses, name: 'Desk lamp', afterDelete: 404 });
  expect(await visit(shop)).toEqual({ statuses, name: 'Desk lamp', afterDelete: 404 });
});
