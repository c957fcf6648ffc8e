import { beforeEach, describe, expect, it } from 'vitest';
import { bodyOf, newOrder, tally, times, UNKNOWN_ID } from './rig/counter.js';
import { sharedShop, type TestShop } from './rig/shop.js';

const shop = sharedShop();
let ada: Awaited<ReturnType<TestShop['customer']>>;
let teapot: { id: string };

beforeEach(async () => {
  [ada, teapot] = await Promise.all([shop.customer(), shop.product()]);
});

const place = (...lines: [string, number][]) =>
  ada.createOrder({
    body: { items: lines.map(([product_id, quantity]) => ({ product_id, quantity })), shipping_address: 'Quay 1' },
  });
const cancel = ({ id }: { id: string }) => ada.updateOrder({ path: { order_id: id }, body: { status: 'cancelled' } });
const read = ({ id }: { id: string }) => bodyOf(200, ada.getOrder({ path: { order_id: id } }));

describe('an order', () => {
  it('adds up in cents, keeps its lines in order and takes the stock', async () => {
    const spoon = await shop.product({ name: 'Spoon', price: 0.1 });
    const order = await bodyOf(201, place([spoon.id, 3], [teapot.id, 10]));
    expect(order).toMatchObject({
      status: 'pending',
      total_amount: 200.2,
      items: [
        { product_name: 'Spoon', unit_price: 0.1, total_price: 0.3 },
        { product_name: 'Teapot', unit_price: 19.99, total_price: 199.9 },
      ],
    });
    expect(await read(order)).toEqual(order);
    expect([await shop.stockOf(spoon), await shop.stockOf(teapot)]).toEqual([7, 0]);
  });

  it('leaves no trace if one line has too little stock or no product', async () => {
    const spoon = await shop.product();
    await bodyOf(400, place([teapot.id, 1], [spoon.id, 11]));
    await bodyOf(404, place([teapot.id, 1], [UNKNOWN_ID, 1]));
    expect(await shop.stockOf(teapot)).toBe(10);
    expect(await bodyOf(200, ada.listOrders())).toEqual([]);
  });

  it('names each product once, in whatever case', async () => {
    const { detail } = await bodyOf(422, place([teapot.id, 1], [teapot.id.toUpperCase(), 1]));
    expect(detail).toMatchObject([{ loc: ['body', 'items', 1, 'product_id'] }]);
  });

  it('stays whole, and can be cancelled, after its product has changed and gone', async () => {
    const order = await ada.order(teapot);
    await shop.admin.updateProduct({ path: { product_id: teapot.id }, body: { name: 'Pot', price: 1 } });
    await shop.admin.deleteProduct({ path: { product_id: teapot.id } });
    expect(await read(order)).toEqual(order);
    await bodyOf(200, cancel(order));
  });

  it('is listed for its owner alone, newest first', async () => {
    for (const quantity of [1, 2, 3]) await ada.order(teapot, quantity);
    await shop.admin.createOrder({ body: newOrder(teapot, 4) });
    const quantities = async (query: object) =>
      (await bodyOf(200, ada.listOrders({ query }))).map(({ items }) => items[0].quantity);
    expect(await quantities({})).toEqual([3, 2, 1]);
    expect(await quantities({ skip: 1, limit: 1 })).toEqual([2]);
  });

  it('advances a step at a time, by an admin, and cannot be cancelled once shipped', async () => {
    const order = await ada.order(teapot);
    await bodyOf(403, ada.updateOrder({ path: { order_id: order.id }, body: { status: 'processing' } }));
    const statuses: number[] = [];
    for (const status of [
      'shipped',
      'processing',
      'pending',
      'shipped',
      'cancelled',
      'delivered',
      'delivered',
    ] as const) {
      statuses.push((await shop.move(order, status)).status);
    }
    expect(statuses).toEqual([400, 200, 400, 200, 400, 200, 400]);
  });

  it('returns its stock once to simultaneous cancels', async () => {
    const order = await ada.order(teapot, 4);
    expect(tally(await times(20, () => cancel(order)))).toEqual({ 200: 1, 400: 19 });
    expect(await shop.stockOf(teapot)).toBe(10);
  });
});

describe('an Idempotency-Key', () => {
  const headers = { 'idempotency-key': 'first try' };

  it('makes one order of simultaneous retries', async () => {
    const orders = await times(20, () => bodyOf(201, ada.createOrder({ headers, body: newOrder(teapot) })));
    expect(orders).toEqual(Array(20).fill(orders[0]));
    expect(await shop.stockOf(teapot)).toBe(9);
  });

  it('gives the first answer after the order has changed, to the same body in another order', async () => {
    const order = await bodyOf(201, ada.createOrder({ headers, body: newOrder(teapot) }));
    await cancel(order);
    const body = { shipping_address: '12 Harbour Street', items: [{ quantity: 1, product_id: teapot.id }] };
    expect(await bodyOf(201, ada.createOrder({ headers, body }))).toEqual(order);
  });

  it('is refused with another body', async () => {
    await bodyOf(201, ada.createOrder({ headers, body: newOrder(teapot, 1) }));
    await bodyOf(400, ada.createOrder({ headers, body: newOrder(teapot, 2) }));
    expect(await shop.stockOf(teapot)).toBe(9);
  });

  it('belongs to one user, and is not used up by a failure', async () => {
    await bodyOf(400, ada.createOrder({ headers, body: newOrder(teapot, 11) }));
    await bodyOf(201, ada.createOrder({ headers, body: newOrder(teapot) }));
    await bodyOf(201, (await shop.customer()).createOrder({ headers, body: newOrder(teapot) }));
    expect(await shop.stockOf(teapot)).toBe(8);
  });

  it('makes one payment of simultaneous retries', async () => {
    const body = { order_id: (await ada.order(teapot)).id, method: 'bank_transfer' } as const;
    const payments = await times(10, () => bodyOf(201, ada.createPayment({ headers, body })));
    expect(payments).toEqual(Array(10).fill(payments[0]));
  });
});

describe('a payment', () => {
  const announce = ({ id }: { id: string }) =>
    ada.createPayment({ body: { order_id: id, method: 'cash_on_delivery' } });
  const confirm = ({ id }: { id: string }) => shop.admin.confirmPayment({ path: { payment_id: id } });
  const statusOf = async ({ id }: { id: string }) =>
    (await bodyOf(200, ada.getPayment({ path: { payment_id: id } }))).status;

  it('is confirmed once, which moves its order to processing', async () => {
    const order = await ada.order(teapot, 2);
    const payment = await ada.pay(order);
    expect(payment).toMatchObject({ status: 'pending', amount: 39.98 });
    expect(tally(await times(5, () => confirm(payment)))).toEqual({ 200: 1, 400: 4 });
    expect([await statusOf(payment), (await read(order)).status]).toEqual(['confirmed', 'processing']);
    await bodyOf(400, announce(order));
  });

  it('does not move a shipped order back', async () => {
    const order = await ada.order(teapot);
    const payment = await bodyOf(201, announce(order));
    await shop.move(order, 'processing');
    await shop.move(order, 'shipped');
    await bodyOf(200, confirm(payment));
    expect(await read(order)).toMatchObject({ status: 'shipped' });
  });

  it('is the only live one of its order', async () => {
    const order = await ada.order(teapot);
    expect(tally(await times(10, () => announce(order)))).toEqual({ 201: 1, 400: 9 });
  });

  it('ends with its order: cancelled if pending, and due a refund if confirmed', async () => {
    const orders = [await ada.order(teapot), await ada.order(teapot)];
    const [pending, confirmed] = await Promise.all(orders.map(ada.pay));
    await confirm(confirmed);
    for (const order of orders) await bodyOf(200, cancel(order));

    expect([await statusOf(pending), await statusOf(confirmed)]).toEqual(['cancelled', 'refund_due']);
    await bodyOf(400, confirm(pending));
    await bodyOf(400, announce(orders[0]));
  });

  it('is a 404 if it, or its order, is unknown', async () => {
    await bodyOf(404, announce({ id: UNKNOWN_ID }));
    await bodyOf(404, confirm({ id: UNKNOWN_ID }));
  });
});
