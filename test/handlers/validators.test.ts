import { describe, expect, it } from 'vitest';
import { bodyOf, newOrder, newProduct, newUser, times } from './rig/counter.js';
import { sharedShop } from './rig/shop.js';

const shop = sharedShop();

describe('text', () => {
  it.each([
    '北京市朝阳区',
    '👩‍👩‍👧 🛒',
    '🛒'.repeat(200),
    `O'Brien "and" \\ $1 ? %s'); drop table users; --`,
    ' spaces\tand\r\nlines ',
    'e\u0301 \ufeff \uffff \u202e \x01',
    '0012300',
  ])('is stored whole: %j', async (text) => {
    const customer = await shop.customer({ full_name: text });
    const product = await shop.product({ name: text, description: text });
    const headers = { 'idempotency-key': 'text' };
    const place = () =>
      bodyOf(201, customer.createOrder({ headers, body: { ...newOrder(product), shipping_address: text } }));
    const { id } = await place();

    expect(await bodyOf(200, customer.getMe())).toMatchObject({ full_name: text });
    expect(await bodyOf(200, customer.getProduct({ path: { product_id: product.id } }))).toMatchObject({
      name: text,
      description: text,
    });
    const order = await bodyOf(200, customer.getOrder({ path: { order_id: id } }));
    expect(order).toMatchObject({ shipping_address: text, items: [{ product_name: text }] });
    expect(await place()).toEqual(order);
  });

  it.each(['a NUL \0', 'half \ud83d', '\ude00 half'])('is refused in every field: %j', async (text) => {
    const product = await shop.product();
    const answers = [
      shop.anyone.register({ body: newUser({ full_name: text }) }),
      shop.admin.createProduct({ body: newProduct({ name: text, description: text }) }),
      shop.admin.updateProduct({ path: { product_id: product.id }, body: { name: text, description: text } }),
      shop.admin.createOrder({ body: { ...newOrder(product), shipping_address: text } }),
    ];
    const bodies = await Promise.all(answers.map((answer) => bodyOf(422, answer)));
    expect(bodies.map(({ detail }) => detail.map(({ loc }) => loc[1]))).toEqual([
      ['full_name'],
      ['name', 'description'],
      ['name', 'description'],
      ['shipping_address'],
    ]);
  });
});

describe('numbers', () => {
  it('keep every cent in the largest order', async () => {
    const products = await times(100, () => shop.product({ price: 99_999_999.99, stock_quantity: 1_000_000_000 }));
    const items = products.map(({ id }) => ({ product_id: id, quantity: 100 }));
    const { id } = await bodyOf(201, shop.admin.createOrder({ body: { items, shipping_address: 'The bank' } }));

    expect(await bodyOf(200, shop.admin.getOrder({ path: { order_id: id } }))).toMatchObject({
      total_amount: 999_999_999_900,
    });
    expect(
      await bodyOf(201, shop.admin.createPayment({ body: { order_id: id, method: 'bank_transfer' } })),
    ).toMatchObject({ amount: 999_999_999_900 });
  });

  it('leave room for stock that returns to a full shelf', async () => {
    const product = await shop.product();
    const order = await (await shop.customer()).order(product, 10);
    await shop.admin.updateProduct({ path: { product_id: product.id }, body: { stock_quantity: 1_000_000_000 } });
    await bodyOf(200, shop.move(order, 'cancelled'));
    expect(await shop.stockOf(product)).toBe(1_000_000_010);
  });
});
