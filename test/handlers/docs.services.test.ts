import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ADMIN_PASSWORD } from './rig/counter.js';
import { sharedShop } from './rig/shop.js';

const shop = sharedShop();
let origin: string | undefined;

/** A page that cannot leave the shop. Whatever it tries elsewhere, and any error, is listed in `problems`. */
async function visit(path: string) {
  origin ??= (await shop.app.listen({ port: 0 })).url;
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.message));
  await page.route(
    (url) => url.origin !== origin,
    (route) => {
      problems.push(route.request().url());
      return route.abort();
    },
  );
  await page.goto(origin + path);
  return { page, problems };
}

describe('in a browser with no network', () => {
  it('/docs signs in with the password flow, and calls /users/me', async () => {
    const { page, problems } = await visit('/docs');
    await page.getByRole('button', { name: 'Authorize', exact: true }).click();
    await page.locator('#oauth_username').fill('admin');
    await page.locator('#oauth_password').fill(ADMIN_PASSWORD);
    await page.getByRole('button', { name: 'Apply given OAuth2 credentials' }).click();
    await page.getByRole('button', { name: 'Remove authorization' }).waitFor();
    await page.locator('.close-modal').click();

    const operation = page.locator('#operations-users-getMe');
    await operation.locator('.opblock-summary-control').click();
    await operation.getByRole('button', { name: 'Try it out' }).click();
    await operation.getByRole('button', { name: 'Execute' }).click();

    const answer = await operation.locator('.live-responses-table .highlight-code pre').innerText();
    expect(JSON.parse(answer)).toMatchObject({ username: 'admin', role: 'admin' });
    expect(problems).toEqual([]);
  });

  it('/redoc renders the operations', async () => {
    const { page, problems } = await visit('/redoc');
    expect(await page.locator('h1').first().innerText()).toContain('Keelson Shop');
    await page.getByRole('heading', { name: 'Place an order' }).waitFor();
    expect(problems).toEqual([]);
  });
});
