import { describe, expect, it, onTestFinished } from 'vitest';
import { connect } from '../../handlers/storage/connect.js';
import { backend } from './rig/backend.js';
import { ADMIN_PASSWORD, bodyOf, counter, newOrder, newUser, tally, times } from './rig/counter.js';
import { expectNothingLost, keepOrdering } from './rig/load.js';
import { startServer } from './rig/server.js';
import { watchStock } from './rig/streams.js';

describe('the shop in processes of its own', () => {
  it('acts as one when two start together', { timeout: 120_000 }, async () => {
    const env = { ...(await backend.fresh()), ADMIN_PASSWORD };
    const servers = await times(2, () => startServer(env));
    const shop = await counter(servers[0].clientFor);
    const { token } = await shop.customer();
    const either = (index: number) => servers[index % 2].clientFor(token);

    const scarce = await shop.product({ stock_quantity: 50 });
    const next = await watchStock(servers[1].url);
    const rush = await times(200, (index) => either(index).createOrder({ body: newOrder(scarce) }));
    expect(tally(rush), '200 orders for 50 units').toEqual({ 201: 50, 400: 150 });
    expect(await shop.stockOf(scarce)).toBe(0);
    expect(await next(50)).toMatchObject(Array.from({ length: 50 }, (_, index) => ({ stock_quantity: 49 - index })));

    const products = await times(3, () => shop.product({ stock_quantity: 100 }));
    const items = products.map(({ id }) => ({ product_id: id, quantity: 1 }));
    const crossed = await times(40, (index) =>
      either(index).createOrder({
        body: { items: index % 4 < 2 ? items : items.toReversed(), shipping_address: 'Quay 1' },
      }),
    );
    expect(tally(crossed), 'the same products in opposite orders').toEqual({ 201: 40 });

    const retry = { headers: { 'idempotency-key': 'once' }, body: newOrder(products[0], 5) };
    const retries = await times(20, (index) => bodyOf(201, either(index).createOrder(retry)));
    expect(new Set(retries.map(({ id }) => id)).size, 'retries with one key').toBe(1);
    expect(await shop.stockOf(products[0])).toBe(55);

    const cancel = { path: { order_id: retries[0].id }, body: { status: 'cancelled' } } as const;
    expect(tally(await times(20, (index) => either(index).updateOrder(cancel))), 'cancels').toEqual({
      200: 1,
      400: 19,
    });
    expect(await shop.stockOf(products[0])).toBe(60);

    const signUps = await times(6, (index) => either(index).register({ body: newUser({ username: 'twin' }) }));
    expect(tally(signUps), 'sign-ups with one name').toEqual({ 201: 1, 400: 5 });
  });

  it('loses no accepted order when its workers are killed under load', { timeout: 120_000 }, async () => {
    const env = { ...(await backend.fresh()), ADMIN_PASSWORD };
    const server = await startServer({ ...env, WORKERS: '2' });
    const shop = await counter(server.clientFor);
    const [customer, product] = [await shop.customer(), await shop.product({ stock_quantity: 100_000 })];

    const load = keepOrdering(customer, product);
    await load.untilAccepted(40);
    await server.kill();
    const accepted = await load.stop();

    const restarted = await startServer(env);
    const order = await bodyOf(
      200,
      restarted.clientFor(customer.token).getOrder({ path: { order_id: accepted.at(-1) } }),
    );
    expect(order).toMatchObject({ total_amount: 39.98, items: [{ product_name: 'Teapot' }] });
    const db = await connect(env.DATABASE_URL);
    onTestFinished(() => db.destroy());
    await expectNothingLost(db, accepted, 100_000);
    expect([...load.refusals]).toEqual(['no answer']);
  });
});
