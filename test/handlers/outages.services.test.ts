import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { sql } from 'kysely';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { lockProducts } from '../../handlers/storage/products.js';
import { ADMIN_PASSWORD, bodyOf, counter, newOrder, tally, times } from './rig/counter.js';
import { expectNothingLost, keepOrdering } from './rig/load.js';
import { faultyLink } from './rig/ports.js';
import { startServer } from './rig/server.js';
import { startPostgres, startRedis } from './rig/services.js';
import { openShop, type TestShop } from './rig/shop.js';
import { watchStock } from './rig/streams.js';

const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
afterAll(() => Promise.all([postgres.crash(), redis.crash()]));

const WAIT = { timeout: 40_000 };
const untilHealthy = ({ anyone }: TestShop) =>
  expect.poll(async () => (await anyone.getHealth()).body, WAIT).toMatchObject({ status: 'healthy' });

/** A way to reach a service, and to break it and mend it. */
const OUTAGES = {
  async down(url: string, service: Pick<typeof redis, 'crash' | 'start'>) {
    return { url, begin: service.crash, end: service.start };
  },
  async hung(target: string) {
    const link = await faultyLink(target);
    onTestFinished(link.close);
    return { url: link.url, begin: () => link.hang(true), end: () => link.hang(false) };
  },
};

describe.each(Object.entries(OUTAGES))('an outage (%s)', (_kind, prepare) => {
  it('of PostgreSQL gives 503, and then the shop and its open streams go on', async () => {
    const outage = await prepare(await postgres.newDatabase(), postgres);
    const shop = await openShop({ DATABASE_URL: outage.url });
    const product = await shop.product();
    const next = await watchStock((await shop.app.listen({ port: 0 })).url);

    await outage.begin();
    const [health, ...others] = await Promise.all([
      shop.anyone.getHealth(),
      shop.anyone.login({ body: { username: 'admin', password: ADMIN_PASSWORD } }),
      ...Array.from({ length: 30 }, () => shop.admin.createOrder({ body: newOrder(product) })),
    ]);
    await outage.end();
    expect(health).toMatchObject({
      status: 503,
      body: { detail: 'The database is unavailable' },
      headers: { 'retry-after': 1 },
    });
    expect(tally(others)).toEqual({ 503: 31 });

    await untilHealthy(shop);
    await bodyOf(201, shop.admin.createOrder({ body: newOrder(product) }));
    expect(await next(1)).toMatchObject([{ stock_quantity: 9 }]);
  });

  it('of Redis gives logins a 503 while orders and events go on, and then logins work again', async () => {
    const outage = await prepare(redis.url, redis);
    const shop = await openShop({ DATABASE_URL: await postgres.newDatabase(), REDIS_URL: outage.url });
    const [other, product] = [await openShop(shop.env), await shop.product()];
    const next = await watchStock((await other.app.listen({ port: 0 })).url);
    const login = () => shop.anyone.login({ body: { username: 'admin', password: ADMIN_PASSWORD } });

    await outage.begin();
    expect(tally(await times(10, login))).toEqual({ 503: 10 });
    expect(await bodyOf(200, shop.anyone.getHealth())).toMatchObject({ status: 'degraded' });
    await bodyOf(201, shop.admin.createOrder({ body: newOrder(product) }));
    expect(await next(1)).toMatchObject([{ stock_quantity: 9 }]);

    await outage.end();
    await untilHealthy(shop);
    await bodyOf(200, login());
  });
});

describe('a busy PostgreSQL', () => {
  it('is no outage: orders wait for a lock for longer than a silent server is given', async () => {
    const shop = await openShop({ DATABASE_URL: await postgres.newDatabase() });
    const product = await shop.product({ stock_quantity: 20 });
    const holder = await shop.db.startTransaction().execute();
    await lockProducts(holder, [product.id]);

    const orders = times(20, () => shop.admin.createOrder({ body: newOrder(product) }));
    await sql`select pg_sleep(5)`.execute(holder);
    await holder.commit().execute();
    expect(tally(await orders)).toEqual({ 201: 20 });
  });
});

describe('a crash', () => {
  it('of PostgreSQL under load loses no accepted order', async () => {
    const shop = await openShop({ DATABASE_URL: await postgres.newDatabase() });
    const load = keepOrdering(await shop.customer(), await shop.product({ stock_quantity: 100_000 }));
    onTestFinished(load.stop);
    await load.untilAccepted(40);
    await postgres.crash();
    await postgres.start();
    await load.untilAccepted(40);

    await expectNothingLost(shop.db, await load.stop(), 100_000);
    expect([...load.refusals]).toEqual([503]);
  });

  it('of an instance in the middle of a task leaves it to another', async () => {
    const silent = createServer((socket) => socket.on('error', () => {})).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    onTestFinished(() => void silent.close());
    const env = { DATABASE_URL: await postgres.newDatabase(), ADMIN_PASSWORD };
    const server = await startServer({
      ...env,
      SMTP_URL: `smtp://127.0.0.1:${(silent.address() as AddressInfo).port}`,
    });
    const [{ user }] = await Promise.all([(await counter(server.clientFor)).customer(), once(silent, 'connection')]);
    await server.kill();

    const { admin } = await openShop(env);
    const task = () => bodyOf(200, admin.getTask({ path: { task_id: user.tasks.welcome_mail } }));
    await expect.poll(task, WAIT).toMatchObject({ status: 'completed', attempts: 2 });
  });
});
