import { beforeAll, describe, expect, it } from 'vitest';
import { bodyOf, newOrder, times } from './rig/counter.js';
import { openShop, sharedShop } from './rig/shop.js';
import { statusesIn, watchStock } from './rig/streams.js';

const shop = sharedShop();
let url: string;

beforeAll(async () => {
  ({ url } = await shop.app.listen({ port: 0 }));
});

describe("an order's events", () => {
  it('start with its status, follow another instance, and end with its delivery', async () => {
    const other = await openShop(shop.env);
    const [customer, product] = [await shop.customer(), await shop.product()];
    const [order, unrelated] = [await customer.order(product), await customer.order(product)];
    const events = await bodyOf(200, customer.watchOrder({ path: { order_id: order.id } }));

    await other.move(unrelated, 'cancelled');
    await other.admin.confirmPayment({ path: { payment_id: (await customer.pay(order)).id } });
    await other.move(order, 'shipped');
    await other.move(order, 'delivered');
    expect(await statusesIn(events)).toEqual(['pending', 'processing', 'shipped', 'delivered']);
  });

  it('are one for an order that is over', async () => {
    const order = await (await shop.customer()).order(await shop.product());
    await shop.move(order, 'cancelled');
    expect(await statusesIn(await bodyOf(200, shop.admin.watchOrder({ path: { order_id: order.id } })))).toEqual([
      'cancelled',
    ]);
  });

  it('end when the shop closes', async () => {
    const closing = await openShop(shop.env);
    const order = await (await shop.customer()).order(await shop.product());
    const statuses: string[] = [];
    for await (const { status } of await bodyOf(200, closing.admin.watchOrder({ path: { order_id: order.id } }))) {
      statuses.push(status);
      void closing.app.close({ deadlineMs: 120_000 });
    }
    expect(statuses).toEqual(['pending']);
  });
});

describe('stock changes', () => {
  it('tell of each change that was committed, and of no other', async () => {
    const [customer, empty] = [await shop.customer(), await shop.product({ stock_quantity: 0 })];
    const next = await watchStock(url);
    const product = await shop.product();
    const path = { product_id: product.id };

    await bodyOf(
      400,
      customer.createOrder({
        body: { ...newOrder(product), items: [product, empty].map(({ id }) => ({ product_id: id, quantity: 1 })) },
      }),
    );
    await shop.move(await customer.order(product, 3), 'cancelled');
    await shop.admin.updateProduct({ path, body: { name: 'Pot' } });
    await shop.admin.updateProduct({ path, body: { stock_quantity: 5 } });
    await shop.admin.deleteProduct({ path });
    expect(await next(5)).toEqual([10, 7, 10, 5, 0].map((stock_quantity) => ({ ...path, stock_quantity })));
  });

  it('arrive in order from simultaneous orders on two instances', async () => {
    const other = await openShop(shop.env);
    const product = await shop.product({ stock_quantity: 30 });
    const next = await watchStock(url);
    await times(30, (index) => (index % 2 ? shop : other).admin.createOrder({ body: newOrder(product) }));
    expect(await next(30)).toEqual(
      Array.from({ length: 30 }, (_, index) => ({ product_id: product.id, stock_quantity: 29 - index })),
    );
  });

  it('are open to pages of CORS_ORIGINS alone', async () => {
    await watchStock(url, { origin: 'http://localhost:3000' });
    await expect(watchStock(url, { origin: 'http://localhost:3001' })).rejects.toThrow('403');
  });
});
