import { sql } from 'kysely';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import createShop from '../../handlers/app.js';
import { timestamp } from '../../handlers/storage/time.js';
import { backend, temporaryFolder } from './rig/backend.js';
import { bodyOf, newOrder, times } from './rig/counter.js';
import { openShop } from './rig/shop.js';

async function start(env: Record<string, string>) {
  const app = await createShop({ env, logger: false });
  onTestFinished(() => app.close());
  return app;
}

describe('starting', () => {
  it('makes one admin, and prints its password once, when several instances start together', async () => {
    const print = vi.spyOn(console, 'log').mockImplementation(() => {});
    onTestFinished(() => print.mockRestore());
    const env = { ...(await backend.fresh()), ADMIN_USERNAME: 'keeper' };
    await times(3, () => start(env));
    const later = await start(env);

    expect(print).toHaveBeenCalledOnce();
    const password = print.mock.calls[0][0].split(' ').at(-1);
    const response = await later.fetch('http://shop/auth/login', {
      method: 'POST',
      body: new URLSearchParams({ username: 'keeper', password }),
    });
    expect(response.status).toBe(200);
  });

  it('adds three products to the default database, the first time', async () => {
    const home = process.cwd();
    process.chdir(temporaryFolder());
    onTestFinished(() => process.chdir(home));
    const env = { ADMIN_PASSWORD: 'Any-password-1' };
    await start(env);
    expect(await (await (await start(env)).fetch('http://shop/products')).json()).toHaveLength(3);
  });

  it('keeps its own secret key for each database', async () => {
    const shop = await openShop();
    await shop.app.close();
    await bodyOf(200, (await openShop(shop.env)).clientFor(shop.adminToken).getMe());
    const keys = [shop, await openShop()].map(({ db }) =>
      db.selectFrom('secrets').select('value').executeTakeFirstOrThrow(),
    );
    expect(await keys[0]).not.toEqual(await keys[1]);
  });

  it('refuses a database from a newer release, by the name of its migration', async () => {
    const { db, env } = await openShop();
    await sql`insert into kysely_migration values ('0099-gift-cards', '2099-01-01T00:00:00.000Z')`.execute(db);
    await expect(start(env)).rejects.toThrow(/DATABASE_URL.*newer release.*0099-gift-cards/);
  });

  it.each([
    ['DATABASE_URL', 'mysql://shop:hunter2@127.0.0.1/shop'],
    ['DATABASE_URL', 'sqlite::memory:'],
    ['REDIS_URL', 'hunter2'],
    ['SECRET_KEY', 'hunter2'],
    ['SCRAPE_KEY', 'hunter2'],
    ['ADMIN_USERNAME', 'the admin'],
    ['ADMIN_PASSWORD', 'hunter2'],
    ['CORS_ORIGINS', 'localhost:3000'],
    ['TRUSTED_PROXIES', 'everyone'],
    ['SMTP_URL', 'http://127.0.0.1'],
  ])('names a bad %s without showing it', async (name, value) => {
    const error = await start({ ...(await backend.fresh()), [name]: value }).catch((error) => error);
    expect(error.message).toContain(name);
    expect(error.message).not.toContain('hunter2');
  });

  it('forgets old idempotency keys, and keeps recent ones', async () => {
    const { admin, product, db, env } = await openShop();
    const body = newOrder(await product());
    for (const [key, hours] of Object.entries({ old: 25, recent: 23 })) {
      await admin.createOrder({ headers: { 'idempotency-key': key }, body });
      await db
        .updateTable('idempotency_keys')
        .set({ created_at: timestamp(-hours * 3_600_000) })
        .where('key', '=', key)
        .execute();
    }
    await start(env);
    await expect
      .poll(() => db.selectFrom('idempotency_keys').select('key').execute(), { timeout: 30_000 })
      .toEqual([{ key: 'recent' }]);
  });
});

describe('serving', () => {
  it('reports its health, to pages of CORS_ORIGINS too', async () => {
    const { anyone } = await openShop({ CORS_ORIGINS: 'https://a.example, https://b.example' });
    const from = (origin: string) => anyone.getHealth({ headers: { origin } });
    expect(await from('https://b.example')).toMatchObject({
      body: { status: 'healthy', service: 'keelson-shop', version: '1.0.0' },
      headers: { 'access-control-allow-origin': 'https://b.example' },
    });
    expect((await from('http://localhost:3000')).headers).not.toHaveProperty('access-control-allow-origin');
  });
});
